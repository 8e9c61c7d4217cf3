import { parseRedisUrl } from './address.js';
import { REPLICA, refusal } from './problems.js';
import { inspect, refuseUnfit } from './requirements.js';
import { PROBE } from './run-keys.js';

/** One script, so that the key cannot be left behind. */
const WRITE_AND_DELETE = `redis.call('set', KEYS[1], '1') return redis.call('del', KEYS[1])`;

/** Says in a sentence that a run could use this Redis now, or throws what to mend. */
export async function checkRedis(url: string): Promise<string> {
  return inspect(parseRedisUrl(url), async (redis, address) => {
    const { role, redis_version } = await refuseUnfit(redis, address);
    if (role === 'slave') throw refusal(address, REPLICA);
    await redis.eval(WRITE_AND_DELETE, 1, PROBE);
    return `Redis ${redis_version} at ${address.label} answers, and accepts work.`;
  });
}
