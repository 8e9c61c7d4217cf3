import { approveRun } from '../../src/record/approve.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson } from '../terminal/print.js';

export async function approve(run: string, flags: Flags & { by: string }): Promise<void> {
  const entry = await approveRun(places(flags).out, run, flags.by, flags.reason);
  const superseded = entry.details?.supersedes ? ` It supersedes ${entry.details.supersedes}.` : '';
  if (flags.json) printJson(entry);
  else
    print(
      `Run ${entry.run_id} is the run of record for ${entry.period}, approved by ${entry.actor}.${superseded}`,
      `Log entry ${entry.number}: ${entry.hash}`,
    );
}
