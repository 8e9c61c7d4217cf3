import type { Period } from '../calendar/period.js';
import { InputError } from '../errors.js';
import { recordedRun, recordedRuns } from '../record/run-list.js';
import { openingRun } from '../record/run-of-record.js';
import { NO_PREVIOUS } from '../record/run-request.js';
import { findFinishedRun } from '../record/runs.js';

/** The id of the run that the movement starts from: the one that is named, or else the period's opening run. */
export function previousRun(out: string, period: Period, named: string | undefined): string | null {
  if (named === NO_PREVIOUS) return null;
  const runs = recordedRuns(out);
  if (!named) return openingRun(runs, period)?.run_id ?? null;
  const run = recordedRun(out, runs, findFinishedRun(out, named).run_id);
  if (run.voided)
    throw new InputError(`Run ${run.run_id} is void, so nothing opens from it. Name another with --previous.`);
  if (run.period >= period.name) {
    throw new InputError(
      `Run ${run.run_id} is of ${run.period}, not before ${period.name}. To set it beside this one, use compare.`,
    );
  }
  return run.run_id;
}
