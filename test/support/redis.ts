import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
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
    /** The user name and password that `ask` gives. */
    login: {},
    async ask(...command) {
      const client = new Redis({ host: '127.0.0.1', port, protocol: 2, retryStrategy: null, ...server.login });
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
  const server = served(port, async () => {
    child.kill('SIGKILL');
    await exited;
  });
  return Object.assign(server, { freeze: () => child.kill('SIGSTOP'), thaw: () => child.kill('SIGCONT') });
}

export async function clusterRedis() {
  return realRedis(['--cluster-enabled', 'yes', '--cluster-port', await freePort()]);
}

/** Stands for a primary's address: setting `target` moves only new connections. */
export async function proxyTo(target) {
  const sockets = new Set();
  let trap: { command: string; spring: () => void } | undefined;
  const listener = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: '127.0.0.1', port: proxy.target.port, noDelay: true });
    client.on('data', (bytes) => {
      // The trial of rights names every command, on the probe's key.
      if (!trap || !bytes.includes(`\r\n${trap.command}\r\n`) || bytes.includes(':probe')) return;
      trap.spring();
      trap = undefined;
    });
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const stop = async () => {
    for (const socket of sockets) socket.destroy();
    await new Promise((closed) => listener.close(closed));
  };
  const proxy = Object.assign(served(listener.address().port, stop), {
    target,
    /** Acts once, when a client next sends this command and before the server has it. */
    before: (command, act) =>
      new Promise((sprung) => {
        trap = { command, spring: () => sprung(act()) };
      }),
  });
  return proxy;
}

/** A certificate for 127.0.0.1 and its key. Without an issuer it signs itself, and can be an authority. */
export function certificate(name, issuer = undefined) {
  const folder = workspace();
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name}`;
  const signer = issuer ? ['-CA', issuer.cert, '-CAkey', issuer.key] : [];
  const rest = ['-addext', 'subjectAltName=IP:127.0.0.1', '-out', cert, '-keyout', key, ...signer];
  execFileSync('openssl', [...request.split(' '), ...rest], { stdio: 'pipe' });
  return { cert, key };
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
