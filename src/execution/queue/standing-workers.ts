import { once } from 'node:events';
import { buildId } from '../../release.js';
import { countOfWorkers, type WorkerScripts } from '../executor.js';
import type { Logger } from '../logger.js';
import type { RedisAddress } from './address.js';
import { inspect, refuseUnfit } from './requirements.js';
import { WorkerPool } from './worker-pool.js';

/** Works for every run on this Redis until the signal, then finishes the chunks in hand. */
export async function standingWorkers(
  scripts: WorkerScripts,
  address: RedisAddress,
  count: number,
  logger: Logger,
  signal: AbortSignal,
): Promise<void> {
  await inspect(address, refuseUnfit);
  const pool = new WorkerPool(scripts.queue, count, { address }, logger);
  logger.info(`Ready: ${countOfWorkers(count)} of version ${buildId()} on Redis at ${address.label}`);
  const failure = signal.aborted ? undefined : await Promise.race([pool.broken, once(signal, 'abort').then(() => {})]);
  await pool.drain();
  if (failure) throw failure;
}
