import { randomBytes } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { InputError } from '../errors.js';
import { countOfWorkers, type ExecutionSettings, type Executor, type WorkerScripts } from './executor.js';
import type { Logger } from './logger.js';
import { parseRedisUrl, type RedisAddress } from './queue/address.js';
import { findRedisServer, type PrivateRedis, startPrivateRedis } from './queue/private-redis.js';
import { WorkerPool } from './queue/worker-pool.js';
import { ThreadExecutor } from './threads/thread-executor.js';

export interface ExecutorChoice {
  /** The URL of a Redis server. */
  readonly redis?: string;
  /** Use worker threads even if Redis is at hand. */
  readonly local?: boolean;
  /** The workers that this machine adds. */
  readonly workers?: number;
}

/** One coordinator keeps about this many busy. */
const MOST_BY_DEFAULT = 8;
/** A worker takes about as long to warm up as to value this many bytes, so a small book is quicker with few. */
const BYTES_A_WORKER = 3 << 20;

export function defaultWorkers(): number {
  return Math.min(availableParallelism(), MOST_BY_DEFAULT);
}

/** The Redis that was named; else a private one, if redis-server is on the PATH; else threads. */
export async function chooseExecutor(
  scripts: WorkerScripts,
  choice: ExecutorChoice,
  runId: string,
  settings: ExecutionSettings,
  logger: Logger,
  inputBytes = Number.POSITIVE_INFINITY,
): Promise<Executor> {
  const ownWorkers = choice.workers ?? Math.min(defaultWorkers(), Math.ceil(inputBytes / BYTES_A_WORKER) || 1);
  const overQueue = async (address: RedisAddress, where: string, server?: PrivateRedis): Promise<Executor> => {
    const token = `${runId}-${randomBytes(4).toString('hex')}`;
    const quiet: Logger = { info() {}, warn: (message) => logger.warn(message) };
    // The threads load their code while this one loads its own.
    const pool = new WorkerPool(scripts.queue, ownWorkers, { address, onlyToken: token }, quiet);
    try {
      const { QueueExecutor } = await import('./queue/queue-executor.js');
      const description = `Valuing over BullMQ on ${where}, with ${countOfWorkers(ownWorkers)} here`;
      return new QueueExecutor({ description, address, token, pool, ownWorkers, server }, settings, logger);
    } catch (error) {
      await Promise.all([pool.terminate(), server?.stop()]);
      throw error;
    }
  };

  if (choice.redis && !choice.local) {
    const address = parseRedisUrl(choice.redis);
    return overQueue(address, `Redis at ${address.label}`);
  }
  if (ownWorkers === 0) {
    throw new InputError('--workers 0 leaves the work to "reserves worker" processes, so it needs --redis URL.');
  }
  const program = choice.local ? undefined : findRedisServer();
  const absence = process.platform === 'win32' ? 'none is named' : 'redis-server is not on the PATH';
  if (!program) return new ThreadExecutor(scripts.tasks, ownWorkers, choice.local ? '--local' : absence);
  const server = await startPrivateRedis(program);
  return overQueue(server.address, 'a private Redis', server);
}
