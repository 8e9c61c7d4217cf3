import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pg from 'pg';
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
    async stop() {
      await client.end();
      server.kill('SIGINT');
      await once(server, 'exit');
    },
  };
}
