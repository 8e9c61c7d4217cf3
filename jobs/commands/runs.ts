import { parsePeriod } from '../../src/calendar/period.js';
import { withThousands } from '../../src/money/money.js';
import { listRuns } from '../../src/record/runs.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson, table } from '../terminal/print.js';

export function runs(flags: Partial<Flags>): void {
  const { out } = places(flags);
  const period = flags.period && parsePeriod(flags.period).name;
  const listed = listRuns(out).filter((run) => !period || run.period === period);
  const rows = listed.map((run) => [
    run.run_id,
    run.period,
    run.status + (run.approved ? `, approved by ${run.approved_by}` : ''),
    run.started_by ?? '',
    Object.entries(run.totals)
      .map(([currency, total]) => `${currency} ${withThousands(total.reserve)}`)
      .join('; '),
  ]);
  if (flags.json) printJson(listed);
  else if (rows.length === 0) print(`There are no runs in ${out}. Start one with "reserves run --period 2025-12".`);
  else print(...table([['Run', 'Period', 'Status', 'Started by', 'Reserve'], ...rows], 4));
}
