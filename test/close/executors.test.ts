import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { sampleBook } from '../support/books.js';
import { close, ROOT, SAMPLE_CONFIG, start, until, workspace } from '../support/cli.js';
import { skipWithout } from '../support/programs.js';
import { anyRedis, freePort, realRedis } from '../support/redis.js';

let book: { cwd: string; portfolio: string };
let local: Awaited<ReturnType<typeof close>>;
const outputs = (run) => ['policies.csv', 'rejects.csv', 'excluded.csv'].map((name) => run.text(name));

beforeAll(async () => {
  book = await sampleBook(6000);
  const lines = readFileSync(book.portfolio, 'utf8').split('\n');
  // Repeats of rows that lie many chunks earlier.
  appendFileSync(
    book.portfolio,
    `${lines
      .filter((line) => line.includes('in_force'))
      .slice(0, 3)
      .join('\n')}\n`,
  );
  local = await close(['--local'], book);
});

test('--local says so, and rejects repeats from another chunk', () => {
  expect(local.stderr).toMatch(/worker threads?, without Redis \(--local\)/);
  expect(local.csv('rejects.csv').map((row) => [row.row, row.code])).toEqual(
    ['6002', '6003', '6004'].map((row) => [row, 'duplicate_id']),
  );
});

test('one chunk on one worker gives the same bytes as many chunks on several', async () => {
  const whole = await close(['--local', '--workers', 1, '--config', SAMPLE_CONFIG, '--portfolio', book.portfolio]);
  expect(outputs(whole)).toEqual(outputs(local));
  expect(whole.manifest.totals).toEqual(local.manifest.totals);
});

test('with no redis-server on the PATH it runs on threads', async () => {
  const run = await close([], { ...book, env: { PATH: workspace() } });
  expect(run.stderr).toContain('redis-server is not on the PATH');
  expect(outputs(run)).toEqual(outputs(local));
});

test('two worker processes that see only Redis give the same bytes, and leave no key', async () => {
  const redis = await anyRedis();
  const workers = [1, 2].map(() => start(['worker', '--redis', redis.url, '--workers', 1]));
  await until(() => workers.every((worker) => worker.stderr.includes('Ready')));
  const run = await close(['--workers', 0], { ...book, env: { REDIS_URL: redis.url } });
  expect(run.stderr).toContain(`Redis at ${redis.url}`);
  expect(outputs(run)).toEqual(outputs(local));
  await until(async () => (await redis.ask('KEYS', '*')).length === 0);
  for (const worker of workers) worker.child.kill('SIGTERM');
  expect((await Promise.all(workers.map((worker) => worker.done))).map(({ code }) => code)).toEqual([0, 0]);
});

test('a worker of another version refuses the work; the run says so, and has sent only a few chunks', async () => {
  const redis = await anyRedis();
  const other = workspace();
  cpSync(join(ROOT, 'dist'), join(other, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(other, 'node_modules'));
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(other, 'package.json'), JSON.stringify({ ...manifest, version: '99.0.0' }));
  const worker = start(['worker', '--redis', redis.url, '--workers', 1], { bin: join(other, 'dist/jobs/reserves.js') });
  await until(() => worker.stderr.includes('Ready'));

  const { cwd } = await sampleBook(6000, { execution: 'chunk_kb: 16, worker_wait_seconds: 3' });
  const running = start(['run', '--period', '2025-12', '--redis', redis.url, '--workers', 0], { cwd });
  await until(() => running.stderr.includes('refused'));
  expect(await redis.ask('KEYS', '*:input:*')).toHaveLength(4);
  const run = await running.done;
  expect(run.code).toBe(1);
  expect(run.stderr).toMatch(/No worker answered.*another version \(99\.0\.0/);
  expect(worker.stderr).toContain('Refusing the run');
  await until(async () => (await redis.ask('KEYS', '*')).length === 0);
});

test('an unreachable Redis fails the run, without its password', async () => {
  const port = await freePort();
  const run = await close(['--redis', `redis://:hunter2@127.0.0.1:${port}`], book);
  expect(run.code).toBe(1);
  expect(run.stderr).toContain(`Cannot reach Redis at redis://127.0.0.1:${port}`);
  expect(run.stderr).not.toMatch(/hunter2|\n\s+at /);
});

test.each(['redis://:hunter2#x@127.0.0.1:1', 'http://u:hunter2@127.0.0.1:1', 'hunter2'])(
  '%s is refused unquoted',
  async (url) => {
    const run = await close(['--redis', url], book);
    expect(run.code).toBe(2);
    expect(run.stderr).toContain('Redis URL is not valid');
    expect(run.stderr).not.toContain('hunter2');
  },
);

describe.skipIf(skipWithout('redis-server'))('with redis-server', () => {
  test('a private server has a socket in a 0700 folder, gives the same bytes, and goes with the run', async () => {
    const temporary = workspace();
    const running = close([], { ...book, env: { TMPDIR: temporary } });
    const folder = await until(() => readdirSync(temporary).find((name) => name.startsWith('reserves-redis-')));
    expect(statSync(join(temporary, folder)).mode & 0o777).toBe(0o700);
    const run = await running;
    expect(run.stderr).toContain('a private Redis');
    expect(outputs(run)).toEqual(outputs(local));
    expect(readdirSync(temporary)).toEqual([]);
  });

  test.skipIf(skipWithout('openssl'))('rediss:// with a password works, and the password is nowhere', async () => {
    const folder = workspace();
    const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(folder, name));
    const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
    const port = await freePort();
    const tls = ['--tls-port', port, '--tls-cert-file', certificate, '--tls-key-file', key, '--tls-auth-clients', 'no'];
    await realRedis([...tls, '--requirepass', 'hunter2/@']);
    const options = { ...book, env: { NODE_EXTRA_CA_CERTS: certificate } };

    const run = await close(['--redis', `rediss://:hunter2%2F%40@127.0.0.1:${port}/2`], options);
    expect(outputs(run)).toEqual(outputs(local));
    expect(run.stdout + run.stderr).not.toContain('hunter2');

    const wrong = await close(['--redis', `rediss://:hunter3@127.0.0.1:${port}`], options);
    expect(wrong.code).toBe(1);
    expect(wrong.stderr).toContain('WRONGPASS');
    expect(wrong.stderr).not.toContain('hunter3');
  });
});
