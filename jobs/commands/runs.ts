import { parsePeriod } from '../../src/calendar/period.js';
import { withThousands } from '../../src/money/money.js';
import { acknowledgedBreaks } from '../../src/record/log-breaks.js';
import { logFaults, recordFaults } from '../../src/record/record-faults.js';
import { companyTotalOf } from '../../src/record/run-list.js';
import { listRuns, type RunListing } from '../../src/record/staleness.js';
import type { Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printAside, printJson, table } from '../terminal/print.js';

function statusOf(run: RunListing): string {
  return [
    run.status,
    run.approved && `approved by ${run.approved_by}`,
    run.approval_ended === 'superseded' && 'superseded',
    run.approval_ended === 'lost' && 'APPROVAL LOST',
    run.needs_review && 'NEEDS REVIEW',
    run.stale && 'STALE',
    run.missing && 'MISSING',
    run.voided && 'void',
    run.pruned && (run.archived_to ? 'archived' : 'pruned'),
  ]
    .filter(Boolean)
    .join(', ');
}

function reservesOf(run: RunListing): string {
  const each = Object.entries(run.totals).map(([currency, total]) => `${currency} ${withThousands(total.reserve)}`);
  const company = companyTotalOf(run);
  return [...each, ...(company ? [`in all ${company.currency} ${withThousands(company.reserve)}`] : [])].join('; ');
}

export function runs(flags: Partial<Flags>): void {
  const { out } = places(flags);
  const period = flags.period && parsePeriod(flags.period).name;
  const all = listRuns(out);
  const listed = all.filter((run) => !period || run.period === period);
  if (flags.json) {
    printJson(listed);
    // The rest of the faults are in the listing.
    for (const { text } of logFaults(out)) printAside(text);
    return;
  }
  const rows = listed.map((run) => [
    run.run_id,
    run.period,
    run.period_kind ?? '',
    statusOf(run),
    run.started_by ?? '',
    reservesOf(run),
  ]);
  const faults = recordFaults(out, all).filter((fault) => !period || (fault.period ?? period) === period);
  const notes = [...faults.map(({ text }) => text), ...acknowledgedBreaks(out)];
  const periods = all.map((run) => run.period).sort();
  const none =
    all.length === 0
      ? `There are no runs in ${out}. Start one with "reserves run --period ${flags.period ?? '2025-12'}".`
      : `There is no run of ${period} in ${out}. It has runs from ${periods[0]} to ${periods.at(-1)}.`;
  print(
    ...(rows.length > 0 ? table([['Run', 'Period', 'Kind', 'Status', 'Started by', 'Reserve'], ...rows], 5) : [none]),
    ...(notes.length > 0 ? ['', ...notes] : []),
  );
}
