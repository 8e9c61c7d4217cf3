import { once } from 'node:events';
import { WORKER_SCRIPTS } from '../../src/close/workers/scripts.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { InputError } from '../../src/errors.js';
import { defaultWorkers } from '../../src/execution/choose-executor.js';
import { parseRedisUrl } from '../../src/execution/queue/address.js';
import { inspect, refuseUnfit } from '../../src/execution/queue/requirements.js';
import { standingWorkers } from '../../src/execution/queue/standing-workers.js';
import { Service } from '../../src/service/service.js';
import { configPath, type Flags, outFolder, redisUrl } from '../flags.js';
import { stopSignal } from '../terminal/exit.js';
import { jsonLog } from '../terminal/observers.js';

export async function serve(flags: Flags & { port?: number; host: string }): Promise<void> {
  const configuration = await loadConfiguration(configPath(flags));
  if (!configuration.settings.schedule && flags.port === undefined) {
    throw new InputError(
      'There is nothing to serve. Add a schedule to the configuration, or give --port for the console.',
    );
  }
  const [observer, signal] = [await jsonLog(), stopSignal()];
  const redis = flags.local ? undefined : (redisUrl(flags) ?? configuration.settings.redis);
  const address = redis ? parseRedisUrl(redis) : undefined;
  const standing = address ? (flags.workers ?? defaultWorkers()) : 0;
  // With no workers of its own, the service can wait for Redis: each close checks it again.
  if (address)
    await inspect(address, refuseUnfit).catch((error) =>
      standing > 0 ? Promise.reject(error) : observer.warn(error.message),
    );
  // On a shared Redis the service's own workers stand ready, so a close adds none.
  const service = new Service(
    configuration,
    { ...flags, out: outFolder(flags), redis, workers: address ? 0 : flags.workers },
    observer,
  );
  let closeConsole: (() => Promise<unknown>) | undefined;
  try {
    if (flags.port !== undefined)
      closeConsole = await (await import('../../src/console/listen.js')).listen(service, flags.host, flags.port);
    await service.start();
    const next = service.scheduler?.next();
    observer.info(next ? `The next scheduled close is of ${next.period}, at ${next.at}` : 'No close is scheduled');
    if (address && standing > 0) await standingWorkers(WORKER_SCRIPTS, address, standing, observer, signal);
    else if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await closeConsole?.();
    await service.stop();
  }
}
