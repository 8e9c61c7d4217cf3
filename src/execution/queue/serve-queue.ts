import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, threadId, workerData } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import type { RunPlan, TaskHandler } from '../executor.js';
import type { Logger } from '../logger.js';
import { connect, within } from './connection.js';
import { openRuns, RunKeys } from './run-keys.js';
import { RunWorker } from './run-worker.js';
import type { FromWorkerThread, ToWorkerThread, WorkerThreadData } from './worker-pool.js';

const POLL_EVERY_MILLISECONDS = 200;

/** Makes this thread a worker of a WorkerPool. It joins each run on offer, and leaves when the offer is withdrawn. */
export async function serveQueue<Plan extends RunPlan>(handlerFor: (plan: Plan) => TaskHandler): Promise<void> {
  const { address, onlyToken } = workerData as WorkerThreadData;
  const name = `${hostname()}:${process.pid}:${threadId}`;
  const tell = (message: FromWorkerThread): void => parentPort?.postMessage(message);
  const logger: Logger = {
    info: (message, details) => tell({ level: 'info', message, details }),
    warn: (message, details) => tell({ level: 'warn', message, details }),
  };

  const redis = await connect(address, true);
  const joined = new Map<string, RunWorker>();
  let stopping = false;
  let lastProblem = '';

  async function poll(): Promise<void> {
    const open = onlyToken ? [onlyToken] : await openRuns(redis);
    for (const [token, worker] of joined) {
      if (open.includes(token)) continue;
      joined.delete(token);
      await worker.leave(false);
      await new RunKeys(token).sweep(redis);
    }
    for (const token of open) {
      const worker =
        joined.get(token) ?? (await RunWorker.join(redis, token, name, logger, (plan) => handlerFor(plan as Plan)));
      if (!worker) continue;
      joined.set(token, worker);
      await worker.checkIn();
    }
  }

  parentPort?.on('message', async (message: ToWorkerThread) => {
    if (message !== 'stop') return;
    stopping = true;
    const leaving = Promise.all([...joined.values()].map((worker) => worker.leave(true)));
    await within(5000, leaving).catch(() => {});
    process.exit(0);
  });

  while (!stopping) {
    await poll().then(
      () => (lastProblem = ''),
      (error) => {
        if (messageOf(error) !== lastProblem) logger.warn(`Redis: ${messageOf(error)}`);
        lastProblem = messageOf(error);
      },
    );
    await sleep(onlyToken && joined.size === 0 ? 5 : POLL_EVERY_MILLISECONDS);
  }
}
