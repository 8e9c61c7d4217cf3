import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';

const PAUSE_MILLISECONDS = 500;

/** When Redis refuses to hand out a job, as when it is full, BullMQ asks again at once. This one pauses first. */
export class PacedWorker extends Worker {
  protected override async moveToActive(token: string, name?: string): Promise<Job> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(PAUSE_MILLISECONDS);
      throw error;
    }
  }
}
