import { runClose } from '../../src/close/run-close.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { configPath, type Flags, outFolder, redisUrl } from '../flags.js';
import { showClose } from '../terminal/close-summary.js';
import { stopSignal } from '../terminal/exit.js';
import { observerForStderr } from '../terminal/observers.js';

export async function run(flags: Flags): Promise<void> {
  const configuration = await loadConfiguration(configPath(flags));
  const result = await runClose({
    ...flags,
    configuration,
    out: outFolder(flags),
    redis: redisUrl(flags),
    observer: await observerForStderr(),
    signal: stopSignal(),
  });
  await showClose(result, flags.json);
}
