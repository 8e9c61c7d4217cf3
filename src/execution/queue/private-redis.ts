import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunFailure } from '../../errors.js';
import type { RedisAddress } from './address.js';

export interface PrivateRedis {
  readonly address: RedisAddress;
  stop(): Promise<void>;
}

/** The shell waits on its standard input, which closes however this process dies, so the server never outlives it. */
const SUPERVISOR = `
trap '' INT TERM HUP PIPE
folder=$1; shift
"$@" </dev/null &
server=$!
exec >/dev/null 2>&1
read -r _
kill -9 $server
wait $server
rm -rf "$folder"`;

/** jemalloc gives a block of 8 MB back to the kernel at once, so each large result would fault all its pages in again. */
const KEEP_FREED_PAGES = 'dirty_decay_ms:-1';

/** A socket's path may have about 100 bytes. */
const LONGEST_TEMPORARY_FOLDER = 60;

export function findRedisServer(): string | undefined {
  if (process.platform === 'win32') return undefined;
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter(Boolean)) {
    try {
      accessSync(join(folder, 'redis-server'), constants.X_OK);
      return join(folder, 'redis-server');
    } catch {
      // Not in this folder.
    }
  }
  return undefined;
}

/** No TCP port and no persistence: only a socket, in a folder that only this user can enter. */
export async function startPrivateRedis(program: string): Promise<PrivateRedis> {
  const parent = Buffer.byteLength(tmpdir()) > LONGEST_TEMPORARY_FOLDER ? '/tmp' : tmpdir();
  const folder = mkdtempSync(join(parent, 'reserves-redis-'));
  const path = join(folder, 'redis.sock');
  const settings = ['--port', '0', '--unixsocket', path, '--unixsocketperm', '600', '--save', '', '--dir', folder];
  const shell = spawn('/bin/sh', ['-c', SUPERVISOR, 'reserves-redis', folder, program, ...settings], {
    detached: true,
    env: { ...process.env, MALLOC_CONF: KEEP_FREED_PAGES, JE_MALLOC_CONF: KEEP_FREED_PAGES },
  });
  const exited = once(shell, 'exit');
  let output = '';
  let ended = false;
  for (const stream of [shell.stdout, shell.stderr])
    stream.on('data', (text) => (output = (output + text).slice(-400)));
  shell.stdout.on('end', () => (ended = true));
  shell.stdin.on('error', () => {});
  const stop = async (): Promise<void> => {
    shell.stdin.end();
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };

  const deadline = Date.now() + 10_000;
  while (!(existsSync(path) && /ready to accept/i.test(output))) {
    if (ended || Date.now() > deadline) {
      await stop();
      const lastWords = output.trim().split('\n').pop();
      throw new RunFailure(
        `${program} did not start${lastWords ? ` (${lastWords})` : ''}. Use --local or --redis URL.`,
      );
    }
    await sleep(2);
  }
  return { address: { label: `unix://${path}`, options: { path } }, stop };
}
