import { Redis, type RedisOptions } from 'ioredis';
import type { RedisAddress } from './address.js';
import { SET_UP_SECONDS, within } from './patience.js';
import { connectionFailure, isFromReplica } from './problems.js';

const REPLICA_PAUSE_MILLISECONDS = 1000;

/** Reconnects for ever, and leaves a server that has become a replica. BullMQ's blocking connection inherits this. */
function reconnecting(hasConnected: () => boolean): Pick<RedisOptions, 'reconnectOnError' | 'retryStrategy'> {
  let sawReplicaAt = Number.NEGATIVE_INFINITY;
  return {
    reconnectOnError(error) {
      if (!isFromReplica(error)) return false;
      sawReplicaAt = performance.now();
      return true;
    },
    retryStrategy(attempt) {
      if (!hasConnected()) return null;
      // A replica accepts the connection, so ioredis counts every return to it as a first attempt.
      const leftReplica = performance.now() - sawReplicaAt < REPLICA_PAUSE_MILLISECONDS;
      return leftReplica ? REPLICA_PAUSE_MILLISECONDS : Math.min(attempt * 200, 3000);
    },
  };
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
    // CLIENT SETINFO would need a right that Redis before 7.2 cannot grant.
    disableClientInfo: true,
    // ioredis times a connection by the clock, which would blame Redis for a busy coordinator.
    ...(persistent ? reconnecting(() => connected) : { retryStrategy: null, connectTimeout: 0 }),
  });
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await within(SET_UP_SECONDS, redis.connect());
    // A refused SELECT is only an event: going on would use the wrong database.
    if (cause) throw cause;
  } catch (error) {
    redis.disconnect();
    throw connectionFailure(address, cause ?? error);
  }
  connected = true;
  return redis;
}
