import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { checkPortfolio } from '../../src/close/check-portfolio.js';
import { close, until } from '../support/cli.js';
import { INITDB, onePolicy, queryConfiguration, queryFolder, startPostgres } from '../support/postgres.js';
import { skipWithout } from '../support/programs.js';

const ENCRYPTED = `${onePolicy({ policy_id: 'ssl::text' })} FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
const rule = (kind) => `${kind} all all 127.0.0.1/32 scram-sha-256\n`;

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(skipWithout('PostgreSQL', INITDB ?? '') || skipWithout('openssl'))('TLS', () => {
  let database: Awaited<ReturnType<typeof startPostgres>>;
  let files: Record<string, string>;

  beforeAll(async () => {
    database = await startPostgres('hunter2');
    files = { OWN: database.certificate('server'), OTHER: database.certificate('other') };
    await database.configure({ ssl: 'on' });
  });
  afterAll(() => database?.stop());

  /** As the server sees it. */
  async function isEncrypted(parameters, url = database.url) {
    const full = `${url}?${parameters.replace(/OWN|OTHER/, (name) => files[name])}`;
    const { reading } = await checkPortfolio(await queryConfiguration(full, ENCRYPTED), { period: '2025-12' });
    return JSON.parse(reading.columns.find(({ column }) => column === 'policy_id').examples[0].written);
  }

  test.each([
    ['', '', true],
    ['sslmode=prefer', '', true],
    ['sslmode=allow', '', false],
    ['sslmode=disable', 'require', false],
    ['', 'disable', false],
    ['', 'prefer', true],
    ['ssl=0', '', false],
    ['sslmode=no-verify', '', true],
    ['sslmode=require&uselibpqcompat=true', '', true],
    ['sslmode=require&sslrootcert=OWN&application_name=close', 'disable', true],
    ['sslmode=verify-full&sslrootcert=OWN', '', true],
    ['sslrootcert=OWN', '', true],
  ])('?%s with PGSSLMODE=%s: %s', async (parameters, mode, encrypted) => {
    vi.stubEnv('PGSSLMODE', mode);
    expect(await isEncrypted(parameters)).toBe(encrypted);
  });

  test.each([
    ['sslmode=require', ''],
    ['', 'require'],
    ['ssl=true', ''],
    ['sslmode=required', ''],
    ['sslmode=verify-ca&sslrootcert=OTHER', ''],
    ['sslmode=prefer&sslrootcert=OTHER', ''],
    ['sslrootcert=OTHER', ''],
    ['sslmode=require&sslrootcert=missing.crt', ''],
  ])('?%s with PGSSLMODE=%s fails, naming sslrootcert', async (parameters, mode) => {
    vi.stubEnv('PGSSLMODE', mode);
    await expect(isEncrypted(parameters)).rejects.toThrow(/sslrootcert/);
  });

  test('PGSSLROOTCERT names the authority too', async () => {
    vi.stubEnv('PGSSLROOTCERT', files.OWN);
    expect(await isEncrypted('sslmode=require')).toBe(true);
  });

  test("only verify-ca takes a certificate that lacks the host's name", async () => {
    const url = database.url.replace('127.0.0.1', 'localhost');
    expect(await isEncrypted('sslmode=verify-ca&sslrootcert=OWN', url)).toBe(true);
    await expect(isEncrypted('sslmode=require&sslrootcert=OWN', url)).rejects.toThrow(/sslmode=verify-ca/);
  });

  test('every line of the log is JSON under sslmode=require', async () => {
    const env = { POLICY_DB: `${database.url}?sslmode=require&sslrootcert=${files.OWN}` };
    const run = await close(['--local', '--workers', 1, '--config', 'close.yaml'], {
      cwd: queryFolder(ENCRYPTED),
      env,
    });
    const lines = run.stderr.trim().split('\n');
    expect(lines.map((line) => JSON.parse(line).msg)).toContain('Finished');
  });

  test('prefer and allow take the only kind of connection that the server lets in', async () => {
    await database.configure({}, rule('hostnossl'));
    expect(await isEncrypted('')).toBe(false);
    await database.configure({}, rule('hostssl'));
    expect(await isEncrypted('sslmode=allow')).toBe(true);
  });

  test('a wrong password is not tried again without TLS', async () => {
    await database.configure({}, rule('hostssl'));
    await expect(isEncrypted('', database.url.replace('hunter2', 'wrong'))).rejects.toThrow(/for user "actuary"\.$/);
  });

  test('a server without TLS serves a plain URL, and never one that asks for TLS', async () => {
    await database.configure({ ssl: 'off' }, rule('host'));
    expect(await isEncrypted('')).toBe(false);
    await expect(isEncrypted('sslmode=no-verify')).rejects.toThrow(/does not support SSL/);
  });
});

test('a signal ends the wait for a server that never answers', async () => {
  const sockets = [];
  const server = createServer((socket) => sockets.push(socket.resume())).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stopper = new AbortController();
  const configuration = await queryConfiguration(`postgres://a:b@127.0.0.1:${server.address().port}/c`, 'SELECT 1');
  // With pg's own timeout held still, only the signal can end the wait.
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  try {
    const checking = checkPortfolio(configuration, { signal: stopper.signal });
    await until(() => sockets.length > 0);
    stopper.abort();
    await expect(checking).rejects.toThrow('The check was stopped.');
    expect(sockets).toHaveLength(1);
  } finally {
    vi.useRealTimers();
    server.close();
  }
});
