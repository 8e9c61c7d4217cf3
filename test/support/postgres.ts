import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pg from 'pg';
import { vi } from 'vitest';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { SIMPLE_CONFIG } from './books.js';
import { until, workspace } from './cli.js';
import { pathOf } from './programs.js';
import { freePort } from './redis.js';

const DEBIAN = '/usr/lib/postgresql';

export const INITDB =
  pathOf('initdb') ??
  (existsSync(DEBIAN) ? readdirSync(DEBIAN) : [])
    .map((version) => join(DEBIAN, version, 'bin/initdb'))
    .find(existsSync);

/** A server of its own on loopback. PostgreSQL refuses to run as root. */
export async function startPostgres(password) {
  const folder = workspace();
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const owner = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
  if (owner.uid) chownSync(folder, owner.uid, owner.gid);
  writeFileSync(join(folder, 'password'), password, { mode: 0o644 });
  const options = { ...owner, cwd: folder };
  execFileSync(
    INITDB,
    '-D data -U actuary -A scram-sha-256 --pwfile password --no-sync -E UTF8 --no-locale'.split(' '),
    options,
  );
  const port = await freePort();
  const settings = ['-D', 'data', '-p', String(port), '-h', '127.0.0.1', '-k', '', '-c', 'datestyle=SQL,DMY'];
  const server = spawn(join(dirname(INITDB), 'postgres'), settings, options);
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  await until(() => log.includes('ready to accept connections'), 'PostgreSQL');
  const url = `postgres://actuary:${password}@127.0.0.1:${port}/postgres`;
  const client = new pg.Client(url);
  await client.connect();
  return {
    url,
    client,
    log: () => log,
    /** Changes the server's settings, and waits until new connections have them. */
    async configure(changes, rules = undefined) {
      if (rules) writeFileSync(join(folder, 'data/pg_hba.conf'), rules);
      for (const [name, value] of Object.entries(changes)) await client.query(`ALTER SYSTEM SET ${name} = '${value}'`);
      const loaded = async () => (await client.query('SELECT pg_conf_load_time()::text AS at')).rows[0].at;
      const before = await loaded();
      await client.query('SELECT pg_reload_conf()');
      await until(async () => (await loaded()) !== before, 'the settings to be loaded');
    },
    /** A self-signed certificate for 127.0.0.1 alone. `server` is the one that the server presents. */
    certificate(name) {
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name}`;
      const files = `-addext subjectAltName=IP:127.0.0.1 -keyout data/${name}.key -out data/${name}.crt`;
      execFileSync('openssl', `${request} ${files}`.split(' '), { ...options, stdio: 'pipe' });
      chmodSync(join(folder, `data/${name}.key`), 0o600);
      return join(folder, `data/${name}.crt`);
    },
    async stop() {
      await client.end();
      server.kill('SIGINT');
      await once(server, 'exit');
    },
  };
}

/** A folder whose close.yaml takes its portfolio from the URL in POLICY_DB. */
export function queryFolder(query, postgres = {}, more = '') {
  const source = JSON.stringify({ url_env: 'POLICY_DB', query, ...postgres });
  return workspace({ 'close.yaml': `${SIMPLE_CONFIG}portfolio: { postgres: ${source}, ${more} }` });
}

export function queryConfiguration(url, ...settings) {
  vi.stubEnv('POLICY_DB', url);
  return loadConfiguration(join(queryFolder(...settings), 'close.yaml'));
}

const POLICY = {
  policy_id: "'P1'",
  product: "'ENDOW'",
  issue_date: "date '2020-01-01'",
  sex: "'F'",
  issue_age: '35',
  sum_assured: '42000000',
  term: '20',
};

/** The start of a query for one policy, with these expressions in place of the usual ones. */
export function onePolicy(changes = {}) {
  return `SELECT ${Object.entries({ ...POLICY, ...changes }).map(([name, value]) => `${value} AS ${name}`)}`;
}
