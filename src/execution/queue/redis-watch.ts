import type { ExecutionSettings } from '../executor.js';
import type { Logger } from '../logger.js';
import { NoAnswer } from './patience.js';
import { OFFER_SECONDS } from './run-keys.js';

const NOTICE_SECONDS = 2;

/** Notices when Redis leaves the coordinator's pulse unanswered: first it says so, then it gives up. */
export class RedisWatch {
  private readonly patience: number;
  private silentSeconds = 0;

  constructor(
    private readonly redisLabel: string,
    { worker_wait_seconds, lock_seconds }: ExecutionSettings,
    private readonly logger: Logger,
  ) {
    // Once the offer has lapsed there is nothing left to wait for.
    this.patience = Math.min(worker_wait_seconds + 3 * lock_seconds, OFFER_SECONDS);
  }

  answered(): void {
    if (this.silentSeconds >= NOTICE_SECONDS) this.logger.info(`Redis at ${this.redisLabel} is answering again`);
    this.silentSeconds = 0;
  }

  /** Counts one tick of silence. A busy coordinator misses its ticks, and so does not blame Redis. */
  silentSecond(): NoAnswer | undefined {
    if (++this.silentSeconds === NOTICE_SECONDS) {
      this.logger.warn(`Redis at ${this.redisLabel} is not answering; waiting up to ${this.patience} seconds.`);
    }
    return this.silentSeconds >= this.patience ? new NoAnswer(this.patience) : undefined;
  }
}
