import { defaultWorkers } from '../../src/close/choose-executor.js';
import { parseRedisUrl } from '../../src/close/queue/address.js';
import { standingWorkers } from '../../src/close/queue/standing-workers.js';
import { InputError } from '../../src/errors.js';
import { type Flags, redisUrl } from '../flags.js';
import { stopSignal } from '../terminal/exit.js';
import { observerForStderr } from '../terminal/observers.js';

export async function worker(flags: Flags): Promise<void> {
  const url = redisUrl(flags);
  if (!url) throw new InputError('A worker needs a Redis server. Give --redis URL, or set REDIS_URL.');
  if (flags.workers === 0) throw new InputError('A worker needs --workers to be at least 1.');
  await standingWorkers(parseRedisUrl(url), flags.workers ?? defaultWorkers(), await observerForStderr(), stopSignal());
}
