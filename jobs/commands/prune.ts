import { parsePeriod, periodShifted } from '../../src/calendar/period.js';
import { pruneRuns } from '../../src/record/prune.js';
import { actorOr } from '../../src/record/run-request.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { EXIT } from '../terminal/exit.js';
import { print, printJson, table } from '../terminal/print.js';

/** Before 2025 is before January 2025, not before its December. */
function firstMonthOf(text: string): string {
  return periodShifted({ ...periodShifted(parsePeriod(text), -1), kind: 'monthly' }, 1).name;
}

export async function prune(
  runs: string[],
  flags: Flags & { before?: string; to?: string; dryRun?: boolean },
): Promise<void> {
  const before = flags.before === undefined ? undefined : firstMonthOf(flags.before);
  const results = await pruneRuns(places(flags).out, { ...flags, runs, before, by: actorOr(flags.by) });
  if (results.some(({ outcome }) => outcome === 'refused')) process.exitCode = EXIT.failed;
  const rows = results.map(({ run_id = '', close = '', outcome, why = '' }) => [run_id, close, outcome, why]);
  if (flags.json) printJson(results);
  else if (rows.length === 0) print(`There is no run before ${before}.`);
  else print(...table(rows, 4), ...(flags.dryRun ? ['This was a dry run: nothing was changed.'] : []));
}

export { prune as archive };
