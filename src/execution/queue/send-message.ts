import type { Writable } from 'node:stream';
import { Command, type Redis } from 'ioredis';
import { pack, type TaskMessage } from '../task-message.js';
import { DATA_SECONDS, replies } from './run-keys.js';

// A message holds personal data, so it is never in Redis without an expiry.
// Its bytes must stay as they are until the sending settles.

const bulk = (text: string): string => `$${Buffer.byteLength(text)}\r\n${text}\r\n`;

/** Writes its value to the socket piece by piece. ioredis would first copy the megabytes into one buffer. */
class PiecewiseCommand extends Command {
  constructor(
    name: string,
    private readonly key: string,
    private readonly pieces: readonly Uint8Array[],
    private readonly after: readonly string[] = [],
  ) {
    super(name, [key, '', ...after]);
  }

  override toWritable(socket: Writable): string {
    const { name, key, pieces, after } = this;
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    socket.cork();
    socket.write(`*${3 + after.length}\r\n${bulk(name)}${bulk(key)}$${length}\r\n`);
    for (const piece of pieces) socket.write(piece);
    process.nextTick(() => socket.uncork());
    return `\r\n${after.map(bulk).join('')}`;
  }
}

export async function setMessage(redis: Redis, key: string, message: TaskMessage): Promise<void> {
  await redis.sendCommand(new PiecewiseCommand('set', key, pack(message), ['EX', String(DATA_SECONDS)]));
}

/** A transaction, sent in one go, so that a worker that dies half way leaves no list without an expiry. */
export async function pushMessage(redis: Redis, key: string, message: TaskMessage): Promise<void> {
  const push = new PiecewiseCommand('rpush', key, pack(message));
  const [, , , results] = await Promise.all([
    redis.multi({ pipeline: false }),
    redis.sendCommand(push),
    redis.expire(key, DATA_SECONDS),
    redis.exec(),
  ]);
  replies(results);
}
