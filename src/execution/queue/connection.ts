import { Redis } from 'ioredis';
import { messageOf, RunFailure } from '../../errors.js';
import type { RedisAddress } from './address.js';

const CONNECT_MILLISECONDS = 4000;

export async function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} seconds`)), milliseconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** Connects or fails within seconds. A `persistent` connection then reconnects for ever, as a standing worker's must. */
export async function connect(address: RedisAddress, persistent = false): Promise<Redis> {
  let connected = false;
  let cause: Error | undefined;
  const redis = new Redis({
    ...address.options,
    protocol: 2,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => (persistent && connected ? Math.min(attempt * 200, 3000) : null),
  });
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await within(CONNECT_MILLISECONDS, redis.connect());
    // A refused SELECT is only an event: going on would use the wrong database.
    if (cause) throw cause;
  } catch (error) {
    redis.disconnect();
    const reason = cause ? cause.message || (cause as NodeJS.ErrnoException).code : messageOf(error);
    throw new RunFailure(`Cannot reach Redis at ${address.label}: ${reason}`);
  }
  connected = true;
  return redis;
}

/** BullMQ only warns of eviction, and an evicted job is a chunk that never comes back. */
export async function refuseEviction(redis: Redis, address: RedisAddress): Promise<void> {
  const policy = /^maxmemory_policy:(\S+)/m.exec(await redis.info('memory'))?.[1] ?? 'noeviction';
  if (policy === 'noeviction') return;
  throw new RunFailure(
    `Redis at ${address.label} may evict work (maxmemory-policy ${policy}). Set it to noeviction, or use --local.`,
  );
}
