import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { afterAll, expect } from 'vitest';
import { killCommands, until, workspace } from './cli.js';
import { pathOf } from './programs.js';

const servers = [];
afterAll(() => {
  // The JavaScript server closes only once its last client has gone.
  killCommands();
  return Promise.all(servers.map((server) => server.stop()));
});

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

function served(port, stop) {
  const server = {
    port,
    url: `redis://127.0.0.1:${port}`,
    stop,
    async ask(...command) {
      const client = new Redis({ host: '127.0.0.1', port, protocol: 2, retryStrategy: null });
      return client.call(...command).finally(() => client.disconnect());
    },
  };
  servers.push(server);
  return server;
}

/** A real redis-server on loopback. */
export async function realRedis(settings = [], samePort = undefined) {
  const port = samePort ?? (await freePort());
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', workspace(), ...settings];
  const child = spawn('redis-server', args.map(String));
  const exited = once(child, 'exit');
  let log = '';
  child.stdout.on('data', (text) => (log += text));
  await until(() => /ready to accept/i.test(log), 'redis-server');
  return served(port, async () => {
    child.kill('SIGKILL');
    await exited;
  });
}

/** A server that runs BullMQ's scripts: redis-server if there is one, else the JavaScript one. */
export async function anyRedis() {
  if (pathOf('redis-server')) return realRedis();
  const { createRedisMock } = await import('js-redis-server');
  const mock = await createRedisMock({ port: { host: '127.0.0.1', port: 0 } });
  const [{ host, port }] = mock.addresses();
  expect(host).toBe('127.0.0.1');
  return served(port, () => mock.close());
}
