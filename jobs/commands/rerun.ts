import { rerunClose } from '../../src/close/run-again.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { showClose } from '../terminal/close-summary.js';
import { stopSignal } from '../terminal/exit.js';
import { observerForStderr } from '../terminal/observers.js';

export async function rerun(run: string, flags: Flags & { reason: string }): Promise<void> {
  // Only the flag corrects the configuration: RESERVES_CONFIG must not change what a rerun values.
  const configuration = flags.config ? await loadConfiguration(flags.config) : undefined;
  const options = {
    ...flags,
    ...places(flags),
    configuration,
    observer: await observerForStderr(),
    signal: stopSignal(),
  };
  await showClose(await rerunClose(run, options), flags.json);
}
