import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, threadId, workerData } from 'node:worker_threads';
import type { RunPlan, TaskHandler } from '../executor.js';
import type { Logger } from '../logger.js';
import { connect } from './connection.js';
import { NoAnswer, whileAnswering, within } from './patience.js';
import { redisFailure } from './problems.js';
import { openRuns, PROBE, RunKeys } from './run-keys.js';
import { RunWorker } from './run-worker.js';
import type { FromWorkerThread, ToWorkerThread, WorkerThreadData } from './worker-pool.js';

const POLL_EVERY_MILLISECONDS = 200;
const SILENT_SECONDS = 5;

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
  let troubled = false;
  const complain = (error: unknown): void => {
    troubled = true;
    logger.warn(redisFailure(address, error).message);
  };
  redis.on('error', complain);

  async function poll(): Promise<void> {
    // A demoted server still answers reads. Only a write, here of nothing, shows that the primary is elsewhere.
    if (!onlyToken) await redis.del(PROBE);
    const open = onlyToken ? [onlyToken] : await openRuns(redis);
    for (const [token, worker] of joined) {
      if (open.includes(token)) continue;
      joined.delete(token);
      await worker.leave(false);
      await new RunKeys(token).sweep(redis);
    }
    for (const token of open) {
      const worker =
        joined.get(token) ??
        (await RunWorker.join(redis, address, token, name, logger, (plan) => handlerFor(plan as Plan)));
      if (!worker) continue;
      joined.set(token, worker);
      await worker.checkIn();
    }
  }

  /** A primary that freezes or is cut off closes no connection, so the worker must leave it to find the next. */
  async function reconnectWhileSilent(work: Promise<void>): Promise<void> {
    // A result on a slow line holds up every answer, for as long as its run's lock allows.
    const patience = Math.max(SILENT_SECONDS, ...[...joined.values()].map((worker) => worker.lockSeconds));
    for (;;) {
      try {
        return await whileAnswering(redis, patience, work);
      } catch (error) {
        if (!(error instanceof NoAnswer)) throw error;
        complain(error);
        redis.disconnect(true);
      }
    }
  }

  parentPort?.on('message', async (message: ToWorkerThread) => {
    if (message !== 'stop') return;
    stopping = true;
    const leaving = Promise.all([...joined.values()].map((worker) => worker.leave(true)));
    await within(5, leaving).catch(() => {});
    process.exit(0);
  });

  while (!stopping) {
    await reconnectWhileSilent(poll()).then(() => {
      if (troubled) logger.info(`Redis at ${address.label} accepts work again`);
      troubled = false;
    }, complain);
    await sleep(onlyToken && joined.size === 0 ? 5 : POLL_EVERY_MILLISECONDS);
  }
}
