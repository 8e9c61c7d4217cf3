import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { InputError, RunFailure } from '../../src/errors.js';
import { parseRedisUrl } from '../../src/execution/queue/address.js';
import { checkRedis } from '../../src/execution/queue/check-redis.js';
import { sampleBook } from '../support/books.js';
import { close, ROOT, reserves, start, until, workspace } from '../support/cli.js';
import { skipWithout } from '../support/programs.js';
import { certificate, clusterRedis, freePort, proxyTo, realRedis } from '../support/redis.js';

let book: { cwd: string; portfolio: string };
beforeAll(async () => {
  book = await sampleBook(100, {
    execution: 'chunk_kb: 2',
    more: 'schedule: { time_zone: UTC, closes: [{ kind: annual }] }',
  });
});

async function refusalOf(url, kind = RunFailure) {
  const error = await checkRedis(url).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  return error.message;
}

describe.skipIf(skipWithout('redis-server')).concurrent('a server that cannot be used', () => {
  test.each(['run --period 2025-12', 'worker', 'serve'])('%s refuses Redis Cluster by name', async (command) => {
    const { url } = await clusterRedis();
    expect(await reserves([...command.split(' '), '--redis', url, '--workers', 1], book)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('cannot be used: Redis Cluster is not supported'),
    });
  });

  test('the check passes a sound server, leaves nothing behind, and names each fault', async () => {
    const [redis, other] = [await realRedis(), await realRedis()];
    expect(await checkRedis(redis.url)).toMatch(
      /^Redis [\d.]+ at redis:\/\/127.0.0.1:\d+ answers, and accepts work\.$/,
    );
    expect(await redis.ask('KEYS', '*')).toEqual([]);
    await redis.ask('CONFIG', 'SET', 'maxmemory', '1');
    expect(await refusalOf(redis.url)).toContain('Raise maxmemory');
    await redis.ask('REPLICAOF', '127.0.0.1', other.port);
    expect(await refusalOf(redis.url)).toContain('it is a replica');
    await redis.ask('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru');
    expect(await refusalOf(redis.url)).toContain('Set it to noeviction');
    await until(async () => (await redis.ask('INFO', 'clients')).includes('connected_clients:1\r'));
    const cluster = await clusterRedis();
    for (const db of [0, 1])
      expect(await refusalOf(`${cluster.url}/${db}`)).toContain('Redis Cluster is not supported');
  });

  test('the check gives up on a server that freezes after it has connected', async () => {
    const redis = await realRedis();
    const address = await proxyTo(redis);
    address.before('multi', redis.freeze);
    expect(await refusalOf(address.url)).toContain('has not answered');
  });

  test('a password that Redis quotes back is not repeated', async () => {
    const { url } = await realRedis(['--rename-command', 'AUTH', '']);
    expect(await refusalOf(url.replace('//', '//:hunter2@'))).toMatch(/unknown command 'auth'\.$/);
  });
});

describe.skipIf(skipWithout('redis-server'))('the ACL line in the manual', () => {
  const line = /^ACL SETUSER .*/m.exec(readFileSync(join(ROOT, 'docs/redis.md'), 'utf8'))[0].split(' ');
  const granted = line.filter((rule) => rule.startsWith('+')).map((rule) => rule.slice(1));

  async function guarded() {
    const redis = await realRedis();
    await redis.ask(...line);
    await redis.ask('ACL', 'SETUSER', 'admin', 'on', '>admin', '~*', '+@all');
    redis.login = { username: 'admin', password: 'admin' };
    await redis.ask('ACL', 'SETUSER', 'default', 'off');
    return { redis, url: `${redis.url.replace('//', '//reserves:PASSWORD@')}/1` };
  }

  test('is enough for a close with a standing worker', async () => {
    const { redis, url } = await guarded();
    const worker = start(['worker', '--redis', url, '--workers', 1]);
    expect((await close(['--redis', url, '--workers', 0], book)).manifest.status).toMatch(/^complete/);
    worker.child.kill('SIGTERM');
    expect((await worker.done).code).toBe(0);
    expect(await redis.ask('ACL', 'LOG')).toEqual([]);
  });

  test('covers what BullMQ calls to retry a chunk or to recover it from a dead worker', () => {
    const folder = join(ROOT, 'node_modules/bullmq/dist/esm/scripts');
    const used =
      /^(addStandardJob|moveToActive|moveToFinished|moveToDelayed|retryJob|moveStalledJobsToWait|extendLocks?|getJobs)-\d+\.js$/;
    const scripts = readdirSync(folder).filter((name) => used.test(name));
    const called = scripts.flatMap((name) =>
      [...readFileSync(join(folder, name), 'utf8').matchAll(/call\(\s*['"](\w+)/g)].map(([, command]) => command),
    );
    expect(scripts).toHaveLength(9);
    expect(called.filter((command) => !granted.includes(command.toLowerCase()))).toEqual([]);
  });

  test('less any one right, is refused by naming that right', async () => {
    const { redis, url } = await guarded();
    // BullMQ names its connection, and does without if it may not.
    for (const command of granted.filter((name) => name !== 'client|setname')) {
      await redis.ask(...line, `-${command}`);
      expect(await refusalOf(url)).toContain(`may not run ${command.toUpperCase()} (NOPERM). docs/redis.md`);
    }
    await redis.ask(...line, 'resetkeys', '~other:*');
    expect(await refusalOf(url)).toContain('may not use the keys reserve-close:*');
    expect(await refusalOf(redis.url)).toContain('Check the user and password');
  });

  test('a run names a missing right that only a script uses', async () => {
    const { redis, url } = await guarded();
    await redis.ask(...line, '-xadd');
    expect(await close(['--redis', url, '--workers', 0], book)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('may not run XADD (NOPERM). docs/redis.md'),
    });
  });
});

describe.skipIf(skipWithout('redis-server') || skipWithout('openssl'))('TLS with client certificates', () => {
  let [authority, client, stranger]: ReturnType<typeof certificate>[] = [];
  let redis: Awaited<ReturnType<typeof realRedis>>;
  let port: number;
  const urlWith = (files, scheme = 'rediss') => `${scheme}://:hunter2@127.0.0.1:${port}?${new URLSearchParams(files)}`;
  beforeAll(async () => {
    authority = certificate('authority');
    [client, stranger] = [certificate('client', authority), certificate('stranger')];
    const { cert, key } = certificate('server', authority);
    port = await freePort();
    const files = ['--tls-cert-file', cert, '--tls-key-file', key, '--tls-ca-cert-file', authority.cert];
    redis = await realRedis(['--tls-port', port, ...files, '--tls-auth-clients', 'yes', '--requirepass', 'hunter2']);
    redis.login = { password: 'hunter2' };
  });

  test('a close trusts cacert, its worker trusts NODE_EXTRA_CA_CERTS, and neither logs a secret', async () => {
    const env = { NODE_EXTRA_CA_CERTS: authority.cert };
    const worker = start(['worker', '--redis', urlWith(client), '--workers', 1], { env });
    const run = await close(['--redis', urlWith({ cacert: authority.cert, ...client }), '--workers', 0], book);
    expect(run.manifest?.status, run.stderr).toMatch(/^complete/);
    expect(run.stdout + run.stderr + worker.stderr).not.toMatch(/hunter2|PRIVATE KEY/);
  });

  test.each(['TLSv1.2', 'TLSv1.3'])('a handshake that fails under %s says what to add', async (protocol) => {
    await redis.ask('CONFIG', 'SET', 'tls-protocols', protocol);
    const cacert = authority.cert;
    expect(await refusalOf(urlWith(client))).toMatch(/not trusted.*Add cacert=FILE/);
    expect(await refusalOf(urlWith({ cacert: stranger.cert, ...client }))).toContain('The cacert file must hold');
    expect(await refusalOf(urlWith({ cacert }))).toContain('add cert=FILE and key=FILE');
    expect(await refusalOf(urlWith({ cacert, ...stranger }))).toContain('an authority that Redis trusts');
    expect(await refusalOf(urlWith({}, 'redis'))).toContain('write rediss://');
  });

  test('a wrong file is an input error that quotes nothing', async () => {
    const { cert, key } = client;
    const encrypted = (command) => {
      const path = join(workspace(), 'encrypted.key');
      execFileSync('openssl', [command, '-in', key, '-aes128', '-passout', 'pass:hunter2', '-out', path], {
        stdio: 'pipe',
      });
      return path;
    };
    const pasted = readFileSync(key, 'utf8');
    for (const [url, message] of [
      [urlWith({ cacert: 'absent.pem' }), /"cacert".*no such file/],
      [urlWith({ cacert: workspace() }), /"cacert".*a folder/],
      [urlWith({ cacert: key }), /"cacert".*no certificate/],
      [urlWith({ cert }), /both cert=FILE and key=FILE/],
      [urlWith({ key }), /both cert=FILE and key=FILE/],
      [urlWith({ cert: key, key }), /"cert".*no certificate/],
      [urlWith({ cert, key: cert }), /"key".*no private key/],
      [urlWith({ cert, key: stranger.key }), /does not match/],
      [urlWith({ cert, key: encrypted('pkey') }), /is encrypted/],
      [urlWith({ cert, key: encrypted('ec') }), /is encrypted/],
      [urlWith({ cert, key: pasted }), /Cannot read.*"key"/],
      [urlWith({ cert, key: 'hunter2'.repeat(50) }), /Cannot read.*"key"/],
      [urlWith(client, 'redis'), /Begin it with rediss/],
      [`unix://${workspace()}/redis.sock?cacert=${cert}`, /Begin it with rediss/],
    ]) {
      const refusal = await refusalOf(url, InputError);
      expect(refusal).toMatch(message);
      expect(refusal).not.toMatch(/hunter2|PRIVATE KEY/);
    }
  });

  // Elsewhere a colon and a backslash are ordinary characters, so files can have these very names.
  test.skipIf(process.platform === 'win32').each([
    ['C:/My Certs/ca.pem', 'C:/My Certs/ca.pem'],
    ['C:\\My Certs\\ca.pem', 'C%3A%5CMy%20Certs%5Cca.pem'],
  ])('the Windows path %s reaches the file system unchanged', (name, written) => {
    const ca = readFileSync(authority.cert, 'utf8');
    const folder = workspace({ [name]: ca });
    expect(parseRedisUrl(`rediss://127.0.0.1:${port}?cacert=${folder}/${written}`).options.tls.ca).toBe(ca);
  });
});
