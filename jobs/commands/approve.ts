import { closeName } from '../../src/calendar/period.js';
import { InputError } from '../../src/errors.js';
import { approveRun } from '../../src/record/approve.js';
import { recordedRun } from '../../src/record/run-list.js';
import { listRuns, staleAfter, staleInWords } from '../../src/record/staleness.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson } from '../terminal/print.js';

export async function approve(name: string, flags: Flags): Promise<void> {
  // The system's user, such as root or a service account, is no signature.
  const by = flags.by ?? process.env.RESERVES_USER;
  if (by === undefined)
    throw new InputError('An approval needs the name of the approver. Give --by NAME, or set RESERVES_USER.');
  const { out } = places(flags);
  const before = listRuns(out);
  const entry = await approveRun(out, name, by, flags.reason);
  const run = recordedRun(out, before, String(entry.run_id));
  const later = staleAfter(listRuns(out), run.period);
  const superseded = entry.details?.supersedes ? ` It supersedes ${entry.details.supersedes}.` : '';
  if (flags.json) printJson({ ...entry, stale_runs: later.map(({ run_id }) => run_id) });
  else
    print(
      `Run ${run.run_id} is the run of record for ${closeName(run)}, approved by ${entry.actor}.${superseded}`,
      ...[...run.review, ...run.stale_because].map(({ text }) => `Approved despite this: ${text}`),
      ...later.map(staleInWords),
      `Log entry ${entry.number}: ${entry.hash}`,
    );
}
