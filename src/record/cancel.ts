import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { asJson, replaceFile, unlessMissing } from '../files/disk.js';
import { logAction } from './audit-log.js';
import { Lock, lockFolder } from './lock.js';
import { recordedRun } from './run-list.js';
import { clearResults, findRun, STATE_FILE, stateOf } from './runs.js';
import { listRuns, type RunListing } from './staleness.js';

/** A running coordinator stops when this file appears in its folder. */
export const CANCEL_FILE = 'cancel';

/** Stops a run for good. Its inputs stay, so it can be rerun; its partial results go. */
export async function cancelRun(out: string, run: string, by: string, reason?: string): Promise<RunListing> {
  const place = findRun(out, run);
  const { run_id, period, directory } = place;
  const tooLate = new InputError(
    `Run ${run_id} has finished, and a finished run stays. Rerun the period to replace it.`,
  );
  const described = (): RunListing => recordedRun(out, listRuns(out), run_id);
  if (place.finished) throw tooLate;
  if (stateOf(place).status === 'cancelled') return described();
  unlessMissing(() => replaceFile(join(directory, CANCEL_FILE), '', false));
  const lock = await Lock.wait(lockFolder(out, run_id), 70);
  try {
    if (!existsSync(directory)) throw tooLate;
    clearResults(directory);
    replaceFile(join(directory, STATE_FILE), asJson({ status: 'cancelled', message: `Cancelled by ${by}.` }));
    await logAction(out, { action: 'cancelled', actor: by, run_id, period, reason });
  } finally {
    lock.release();
  }
  return described();
}
