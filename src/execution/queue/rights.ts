import type { Redis } from 'ioredis';
import { messageOf } from '../../errors.js';
import type { RedisAddress } from './address.js';
import { isDenial, refusal, SEE_RIGHTS } from './problems.js';
import { PROBE } from './run-keys.js';

/** What a run sends, and what BullMQ's scripts call for it, by the number of arguments that each command needs. */
const COMMANDS: Record<number, string> = {
  1: 'del exists get hgetall hvals incr llen persist pttl rpop scan scard smembers zcard zpopmin',
  2: 'blpop bzpopmin eval evalsha expire hdel hexists hget hmget lindex lpos lpush pexpire rpoplpush rpush sadd set srem zrem zscore',
  3: 'hincrby hmset hset lrange lrem ltrim xtrim zadd zrange zrangebyscore zremrangebyrank zremrangebyscore zrevrange zrevrangebyscore',
  4: 'xadd',
};

/**
 * Redis checks a command's rights when it is queued in a transaction, so a discarded one tries them all and runs none.
 * Found later, a right that only a script uses would stall the run, and Redis 7.0 would not name it.
 */
export async function refuseMissingRights(redis: Redis, address: RedisAddress): Promise<void> {
  await redis.call('multi');
  const trials = Object.entries(COMMANDS).flatMap(([count, names]) =>
    names.split(' ').map((name) =>
      redis.call(name, Array(Number(count)).fill(PROBE)).then(
        () => [],
        (error) => (isDenial(error) ? [{ name, byKey: !messageOf(error).includes(`'${name}'`) }] : []),
      ),
    ),
  );
  const [outcomes] = await Promise.all([Promise.all(trials), redis.call('discard')]);
  const denied = outcomes.flat();
  if (denied.length === 0) {
    await Promise.all([redis.call('multi'), redis.call('exec')]);
    return;
  }
  const commands = denied.filter(({ byKey }) => !byKey).map(({ name }) => name.toUpperCase());
  const missing = commands.length > 0 ? `run ${commands.sort().join(', ')}` : 'use the keys reserve-close:*';
  throw refusal(address, `this user may not ${missing} (NOPERM). ${SEE_RIGHTS}`);
}
