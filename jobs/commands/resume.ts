import { resumeClose } from '../../src/close/run-again.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { showClose } from '../terminal/close-summary.js';
import { stopSignal } from '../terminal/exit.js';
import { observerForStderr } from '../terminal/observers.js';

export async function resume(run: string, flags: Flags): Promise<void> {
  const options = { ...flags, ...places(flags), observer: await observerForStderr(), signal: stopSignal() };
  await showClose(await resumeClose(run, options), flags.json);
}
