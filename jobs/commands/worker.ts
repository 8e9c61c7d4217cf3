import { WORKER_SCRIPTS } from '../../src/close/workers/scripts.js';
import { InputError } from '../../src/errors.js';
import { defaultWorkers } from '../../src/execution/choose-executor.js';
import { parseRedisUrl } from '../../src/execution/queue/address.js';
import { standingWorkers } from '../../src/execution/queue/standing-workers.js';
import { type Flags, redisUrl } from '../flags.js';
import { stopSignal } from '../terminal/exit.js';
import { observerForStderr } from '../terminal/observers.js';

export async function worker(flags: Flags): Promise<void> {
  const url = redisUrl(flags);
  if (!url) throw new InputError('A worker needs a Redis server. Give --redis URL, or set REDIS_URL.');
  if (flags.workers === 0) throw new InputError('A worker needs --workers to be at least 1.');
  await standingWorkers(
    WORKER_SCRIPTS,
    parseRedisUrl(url),
    flags.workers ?? defaultWorkers(),
    await observerForStderr(),
    stopSignal(),
  );
}
