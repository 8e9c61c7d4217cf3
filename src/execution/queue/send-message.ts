import type { Writable } from 'node:stream';
import { Command, type Redis } from 'ioredis';
import { pack, type TaskMessage } from '../task-message.js';

/** Writes its value to the socket piece by piece. ioredis would first copy the megabytes into one buffer. */
class PiecewiseCommand extends Command {
  constructor(
    name: string,
    private readonly key: string,
    private readonly pieces: readonly Uint8Array[],
  ) {
    super(name, [key, '']);
  }

  override toWritable(socket: Writable): string {
    const { name, key, pieces } = this;
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    socket.cork();
    socket.write(`*3\r\n$${name.length}\r\n${name}\r\n$${Buffer.byteLength(key)}\r\n${key}\r\n$${length}\r\n`);
    for (const piece of pieces) socket.write(piece);
    process.nextTick(() => socket.uncork());
    return '\r\n';
  }
}

/** The message's bytes must stay as they are until this settles. */
export function sendMessage(
  redis: Redis,
  command: 'set' | 'rpush',
  key: string,
  message: TaskMessage,
): Promise<unknown> {
  return redis.sendCommand(new PiecewiseCommand(command, key, pack(message))) as Promise<unknown>;
}
