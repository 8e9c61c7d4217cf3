import { cancelRun } from '../../src/record/cancel.js';
import { actorOr } from '../../src/record/run-request.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson } from '../terminal/print.js';

export async function cancel(run: string, flags: Flags): Promise<void> {
  const cancelled = await cancelRun(places(flags).out, run, actorOr(flags.by), flags.reason);
  if (flags.json) printJson(cancelled);
  else print(`Run ${cancelled.run_id} is cancelled.`);
}
