import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { buildId } from '../../release.js';
import type { RunPlan, TaskHandler, TaskHead } from '../executor.js';
import { freeBuffers } from '../free-buffers.js';
import type { Logger } from '../logger.js';
import { unpack } from '../task-message.js';
import type { RedisAddress } from './address.js';
import { PacedWorker } from './paced-worker.js';
import { isRedisFault, redisFailure } from './problems.js';
import { type Offer, PREFIX, RunKeys } from './run-keys.js';
import { pushMessage } from './send-message.js';

/** Writes only while the run is on offer, so that a late worker leaves no key behind. */
const CHECK_IN = `if redis.call('exists', KEYS[1]) == 1 then redis.call('hset', KEYS[2], ARGV[1], ARGV[2]) end`;

/** One worker's part in one run: it takes tasks if it is the coordinator's build, and only says so if it is not. */
export class RunWorker {
  readonly lockSeconds: number;
  private readonly build = buildId();
  private readonly worker: PacedWorker | undefined;

  static async join(
    redis: Redis,
    address: RedisAddress,
    token: string,
    name: string,
    logger: Logger,
    handlerFor: (plan: RunPlan) => TaskHandler,
  ): Promise<RunWorker | undefined> {
    const keys = new RunKeys(token);
    const offer = await redis.get(keys.offer);
    return offer === null
      ? undefined
      : new RunWorker(redis, address, keys, JSON.parse(offer), name, logger, handlerFor);
  }

  private constructor(
    private readonly redis: Redis,
    address: RedisAddress,
    private readonly keys: RunKeys,
    offer: Offer,
    private readonly name: string,
    logger: Logger,
    handlerFor: (plan: RunPlan) => TaskHandler,
  ) {
    this.lockSeconds = offer.lockSeconds;
    const run = { run_id: offer.plan.runId };
    if (offer.build !== this.build) {
      logger.warn(`Refusing the run: it needs version ${offer.build}, and this worker is ${this.build}`, run);
      return;
    }
    const handler = handlerFor(offer.plan);
    this.worker = new PacedWorker(keys.token, (job) => this.work(handler, job), {
      connection: redis,
      prefix: PREFIX,
      lockDuration: offer.lockSeconds * 1000,
      stalledInterval: offer.lockSeconds * 500,
      maxStalledCount: 3,
      runRetryDelay: 500,
    });
    this.worker.on('error', (error) => {
      logger.warn(isRedisFault(error) ? redisFailure(address, error).message : `Queue: ${error.message}`, run);
    });
    this.worker.on('failed', (_, error) => logger.warn(`A chunk failed: ${error.message}`, run));
    logger.info('Joined the run', run);
  }

  async checkIn(): Promise<void> {
    await this.redis.eval(CHECK_IN, 2, this.keys.offer, this.keys.workers, this.name, this.build);
  }

  /** With `finish`, the task in hand is completed first. */
  async leave(finish: boolean): Promise<void> {
    await this.worker?.close(!finish);
  }

  private async work(handler: TaskHandler, job: Job<{ id: number }>): Promise<void> {
    const { redis, keys } = this;
    const { id } = job.data;
    const input = await redis.getBuffer(keys.task(id));
    // Another worker has answered it already.
    if (input === null) return;
    const { meta, parts } = await handler.run(unpack<TaskHead>(input));
    const [, onOffer] = await Promise.all([
      pushMessage(redis, keys.results, { meta: { id, meta }, parts }),
      redis.exists(keys.offer),
    ]);
    freeBuffers([input, ...parts]);
    if (!onOffer) await redis.del(keys.results);
  }
}
