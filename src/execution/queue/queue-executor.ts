import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { buildId } from '../../release.js';
import {
  ATTEMPTS,
  type ExecutionSettings,
  type Executor,
  OpenTasks,
  type RunPlan,
  TaskFailure,
  type TaskHead,
} from '../executor.js';
import type { Logger } from '../logger.js';
import { type TaskMessage, unpack } from '../task-message.js';
import type { RedisAddress } from './address.js';
import { connect } from './connection.js';
import { NoAnswer, SET_UP_SECONDS, whileAnswering, within } from './patience.js';
import type { PrivateRedis } from './private-redis.js';
import { redisFailure } from './problems.js';
import { RedisWatch } from './redis-watch.js';
import { refuseUnfit } from './requirements.js';
import { DATA_SECONDS, OFFER_SECONDS, type Offer, OPEN_RUNS, openRuns, PREFIX, RunKeys, replies } from './run-keys.js';
import { setMessage } from './send-message.js';
import type { WorkerPool } from './worker-pool.js';
import { WorkerWatch } from './worker-watch.js';

export interface QueueParts {
  readonly description: string;
  readonly address: RedisAddress;
  readonly token: string;
  readonly pool: WorkerPool;
  readonly ownWorkers: number;
  readonly server?: PrivateRedis;
}

/** Fans tasks out over BullMQ. A job carries only a number: its bytes travel under their own key. */
export class QueueExecutor implements Executor {
  readonly description: string;
  private readonly keys: RunKeys;
  private readonly tasks = new OpenTasks();
  private readonly watch: WorkerWatch;
  private readonly redisWatch: RedisWatch;
  private redis!: Redis;
  private listener?: Redis;
  private queue!: Queue;
  private timer?: NodeJS.Timeout;
  private renewing = false;
  private frozen = false;

  constructor(
    private readonly parts: QueueParts,
    private readonly settings: ExecutionSettings,
    logger: Logger,
  ) {
    this.description = parts.description;
    this.keys = new RunKeys(parts.token);
    this.watch = new WorkerWatch(parts.address.label, parts.ownWorkers, settings, logger);
    this.redisWatch = new RedisWatch(parts.address.label, settings, logger);
    parts.pool.broken.then((failure) => this.abort(failure));
  }

  get workers(): number {
    return Math.max(this.watch.present, this.parts.ownWorkers);
  }

  get waiting(): number {
    return this.tasks.size;
  }

  async start(plan: RunPlan): Promise<void> {
    const { address, token } = this.parts;
    try {
      this.redis = await connect(address);
      this.listener = await connect(address);
      await whileAnswering(this.redis, SET_UP_SECONDS, this.offer(plan));
    } catch (error) {
      throw this.failureOf(error);
    }
    this.queue = new Queue(token, {
      connection: this.redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { attempts: ATTEMPTS, backoff: { type: 'fixed', delay: 200 }, removeOnComplete: true },
    });
    this.queue.on('error', (error) => this.fail(error));
    this.listen(this.listener).catch((error) => this.fail(error));
    this.timer = setInterval(() => this.tick(), 1000);
  }

  run<Result>(task: TaskMessage<TaskHead>): Promise<TaskMessage<Result>> {
    if (this.tasks.size === 0) this.watch.progressed();
    return this.tasks.open((id) => {
      // One connection keeps the two in order.
      const sending = [setMessage(this.redis, this.keys.task(id), task), this.queue.add(task.meta.kind, { id })];
      Promise.all(sending).catch((error) => this.fail(error));
    });
  }

  abort(reason: Error): void {
    this.tasks.failAll(reason);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.listener?.disconnect();
    await this.parts.pool.terminate();
    if (this.redis && !this.parts.server && !this.frozen) await this.sweep().catch(() => {});
    await within(1, this.queue?.close() ?? Promise.resolve()).catch(() => {});
    this.redis?.disconnect();
    await this.parts.server?.stop();
  }

  private async offer(plan: RunPlan): Promise<void> {
    const { address, token } = this.parts;
    await refuseUnfit(this.redis, address);
    // An earlier attempt at this run may have died with its keys in place.
    for (const other of await openRuns(this.redis)) {
      if (other.startsWith(`${plan.runId}-`)) await new RunKeys(other).sweep(this.redis);
    }
    const offer: Offer = { build: buildId(), lockSeconds: this.settings.lock_seconds, plan };
    await this.redis.set(this.keys.offer, JSON.stringify(offer), 'EX', OFFER_SECONDS);
    await this.redis.sadd(OPEN_RUNS, token);
  }

  /** If Redis cannot be reached for this, the data expires, and the next run or worker sweeps the rest. */
  private async sweep(): Promise<void> {
    if (this.redis.status !== 'ready') this.redis = await connect(this.parts.address);
    await within(5, this.keys.sweep(this.redis));
  }

  private async listen(listener: Redis): Promise<void> {
    for (;;) {
      const popped = await listener.blpopBuffer(this.keys.results, 5);
      if (!popped) continue;
      const { meta, parts } = unpack<{ id: number; meta: unknown }>(popped[1]);
      this.watch.progressed();
      this.redisWatch.answered();
      this.redis.del(this.keys.task(meta.id)).catch((error) => this.fail(error));
      this.tasks.answer(meta.id, { meta: meta.meta, parts });
    }
  }

  private tick(): void {
    if (this.tasks.failure) return;
    if (this.renewing) {
      const silence = this.redisWatch.silentSecond();
      if (silence) this.fail(silence);
      return;
    }
    this.renewing = true;
    this.renew().then(
      () => {
        this.renewing = false;
        this.redisWatch.answered();
        const stuck = this.tasks.size > 0 ? this.watch.idleSecond() : undefined;
        if (stuck) this.abort(stuck);
      },
      (error) => this.fail(error),
    );
  }

  private async renew(): Promise<void> {
    const { keys } = this;
    const batch = this.redis.pipeline().expire(keys.offer, OFFER_SECONDS).hvals(keys.workers).del(keys.workers);
    for (const key of [keys.results, ...this.tasks.ids.map((id) => keys.task(id))]) batch.expire(key, DATA_SECONDS);
    // The pulse is a write, so it also finds a Redis that has run out of memory.
    const [onOffer, builds] = replies(await batch.set(keys.pulse, 1, 'EX', OFFER_SECONDS).exec());
    if (!onOffer) throw new Error('the keys of this run are gone, as happens in a restart, a flush or a failover');
    this.watch.saw(builds as string[]);
    for (const job of await this.queue.getFailed()) {
      if (job) this.tasks.answer(job.data.id, new TaskFailure(job.failedReason));
    }
  }

  private fail(error: unknown): void {
    this.abort(this.failureOf(error));
  }

  private failureOf(error: unknown): Error {
    this.frozen ||= error instanceof NoAnswer;
    return redisFailure(this.parts.address, error);
  }
}
