import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { RunFailure } from '../../errors.js';
import type { Logger } from '../logger.js';
import { startThreads } from '../threads/start-threads.js';
import type { RedisAddress } from './address.js';
import { sparingLogger } from './sparing-logger.js';

export interface WorkerThreadData {
  readonly address: RedisAddress;
  /** Work for this run alone. Without it, for every run. */
  readonly onlyToken?: string;
}

export type ToWorkerThread = 'stop';

export interface FromWorkerThread {
  readonly level: 'info' | 'warn';
  readonly message: string;
  readonly details?: object;
}

/** Workers on threads of this process, so that none can outlive it. They reach a run only through Redis. */
export class WorkerPool {
  private readonly threads: Worker[];
  /** Settles if a thread dies. */
  readonly broken: Promise<RunFailure>;

  constructor(script: URL, count: number, workerData: WorkerThreadData, logger: Logger) {
    this.threads = startThreads(script, count, workerData);
    const log = sparingLogger(logger);
    this.broken = new Promise((resolve) => {
      for (const thread of this.threads) {
        thread.on('message', ({ level, message, details }: FromWorkerThread) => log[level](message, details));
        thread.on('error', (error) => resolve(new RunFailure(`A worker thread stopped: ${error.message}`)));
      }
    });
  }

  /** Lets each worker finish the chunk in hand. */
  async drain(): Promise<void> {
    const running = this.threads.filter((thread) => thread.threadId >= 0);
    for (const thread of running) thread.postMessage('stop' satisfies ToWorkerThread);
    await Promise.allSettled(running.map((thread) => once(thread, 'exit')));
  }

  async terminate(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }
}
