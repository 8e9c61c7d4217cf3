import type { Redis } from 'ioredis';
import { RunFailure } from '../../errors.js';
import type { RedisAddress } from './address.js';
import { connect } from './connection.js';
import { SET_UP_SECONDS, within } from './patience.js';
import { CLUSTER, redisFailure, refusal } from './problems.js';
import { refuseMissingRights } from './rights.js';

/** BullMQ needs streams. */
const OLDEST_VERSION = 5;

/** The fields of INFO, by name. */
export type ServerInfo = Readonly<Record<string, string | undefined>>;

/** Refuses a server that waiting would not mend. A replica passes, since a failover may be under way. */
export async function refuseUnfit(redis: Redis, address: RedisAddress): Promise<ServerInfo> {
  const info: ServerInfo = Object.fromEntries((await redis.info()).split(/\r?\n/).map((line) => line.split(':')));
  const { cluster_enabled, redis_version = '', maxmemory_policy = 'noeviction' } = info;
  if (cluster_enabled === '1') throw refusal(address, CLUSTER);
  if (Number.parseInt(redis_version, 10) < OLDEST_VERSION) {
    throw refusal(address, `it is version ${redis_version}. Use version ${OLDEST_VERSION} or later, or use --local`);
  }
  // BullMQ only warns of eviction, and an evicted job is a chunk that never comes back.
  if (maxmemory_policy !== 'noeviction') {
    throw new RunFailure(
      `Redis at ${address.label} may evict work (maxmemory-policy ${maxmemory_policy}). Set it to noeviction, or use --local.`,
    );
  }
  await refuseMissingRights(redis, address);
  return info;
}

/** Makes a check on a connection of its own, within seconds. */
export async function inspect<Value>(
  address: RedisAddress,
  check: (redis: Redis, address: RedisAddress) => Promise<Value>,
): Promise<Value> {
  const redis = await connect(address);
  try {
    return await within(SET_UP_SECONDS, check(redis, address));
  } catch (error) {
    throw redisFailure(address, error);
  } finally {
    redis.disconnect();
  }
}
