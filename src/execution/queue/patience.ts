import type { Redis } from 'ioredis';

/** How long Redis may take to answer before a run or a worker has begun. */
export const SET_UP_SECONDS = 4;
const TICKS_A_SECOND = 4;

export class NoAnswer extends Error {
  constructor(seconds: number) {
    super(`it has not answered for ${seconds} seconds`);
  }
}

/**
 * Gives up on the work after this many seconds in which `progress` does not change.
 * It counts ticks and reads no clock, so time that this thread spends busy is not held against Redis.
 */
export function within<Value>(seconds: number, work: Promise<Value>, progress = (): unknown => 0): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    let last = progress();
    let ticks = 0;
    timer = setInterval(() => {
      const now = progress();
      ticks = now === last ? ticks + 1 : 0;
      last = now;
      if (ticks >= seconds * TICKS_A_SECOND) reject(new NoAnswer(seconds));
    }, 1000 / TICKS_A_SECOND);
  });
  return Promise.race([work, late]).finally(() => clearInterval(timer));
}

/** Work of many commands may take any time, so long as Redis is never silent for this many seconds. */
export function whileAnswering<Value>(redis: Redis, seconds: number, work: Promise<Value>): Promise<Value> {
  return within(seconds, work, () => redis.stream.bytesRead);
}
