import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A webhook on loopback. While `down` is set it answers 503, and counts what it refuses. */
export async function listeningHook() {
  const hook = { url: '', events: [], refused: [], down: false };
  const server = createServer(async (request, response) => {
    const event = JSON.parse(Buffer.concat(await request.toArray()));
    hook[hook.down ? 'refused' : 'events'].push(event);
    response.writeHead(hook.down ? 503 : 204).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  hook.url = `http://127.0.0.1:${server.address().port}/`;
  return hook;
}
