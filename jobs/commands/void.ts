import { closeName } from '../../src/calendar/period.js';
import { recordedRun } from '../../src/record/run-list.js';
import { runOfRecord } from '../../src/record/run-of-record.js';
import { actorOr } from '../../src/record/run-request.js';
import { listRuns, staleAfter, staleInWords } from '../../src/record/staleness.js';
import { voidRun } from '../../src/record/void.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson } from '../terminal/print.js';

async function voidCommand(name: string, flags: Flags): Promise<void> {
  const { out } = places(flags);
  const entry = await voidRun(out, name, actorOr(flags.by), flags.reason);
  const runs = listRuns(out);
  const run = recordedRun(out, runs, String(entry.run_id));
  const [record, later] = [runOfRecord(runs, run), staleAfter(runs, run.period)];
  if (flags.json) printJson({ ...entry, stale_runs: later.map(({ run_id }) => run_id) });
  else
    print(
      `Run ${run.run_id} is void${entry.details?.was_approved_by ? ', and no longer approved' : ''}.`,
      record
        ? `The run of record for ${closeName(run)} is ${record.run_id}${record.approved ? '' : ', which is not approved'}.`
        : `${closeName(run)} now has no run of record, and the schedule will not close it again. Close it by hand.`,
      ...later.map(staleInWords),
    );
}

export { voidCommand as void };
