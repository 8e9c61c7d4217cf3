import { PERIOD_MONTHS, type Period, type PeriodKind, periodShifted } from '../calendar/period.js';
import { type Close, isSameClose, isUsable, type RecordedRun } from './run-list.js';

// Each function takes the runs newest first.

export function approvedRun<Run extends RecordedRun>(runs: readonly Run[], close: Close): Run | undefined {
  return runs.find((run) => run.approved && isSameClose(run, close));
}

/** Its journal may be in the ledger, even if it has been voided since. */
export function lastApproved<Run extends RecordedRun>(runs: readonly Run[], close: Close): Run | undefined {
  return approvedRun(runs, close) ?? runs.find((run) => run.approval_ended === 'voided' && isSameClose(run, close));
}

/** Of one period and kind: the approved run, else the latest that finished and is not void. */
export function runOfRecord<Run extends RecordedRun>(runs: readonly Run[], close: Close): Run | undefined {
  const standing = runs.filter((run) => isSameClose(run, close) && run.finished && !run.voided);
  return approvedRun(standing, close) ?? standing.find(isUsable) ?? standing[0];
}

export const isRunOfRecord = (runs: readonly RecordedRun[], run: RecordedRun): boolean =>
  runOfRecord(runs, run)?.run_id === run.run_id;

/** Approved before unapproved; then of the same kind; then of the shorter kind; then the latest. */
function preferred(runs: readonly RecordedRun[], period: string, kind: PeriodKind): RecordedRun | undefined {
  const distance = ({ period_kind = kind }: RecordedRun): number =>
    period_kind === kind ? 0 : PERIOD_MONTHS[period_kind];
  return runs
    .filter((run) => run.period === period && isUsable(run))
    .sort((a, b) => Number(b.approved) - Number(a.approved) || distance(a) - distance(b))[0];
}

/** The preferred run of the latest earlier period that has one. */
export function latestBefore(runs: readonly RecordedRun[], { name, kind }: Period): RecordedRun | undefined {
  const earlier = runs.filter((run) => run.period < name && isUsable(run)).map((run) => run.period);
  return preferred(runs, earlier.sort().at(-1) ?? '', kind);
}

export const periodBefore = (period: Period): string => periodShifted(period, -1)?.name ?? '';

/**
 * The run that a movement starts from: of the period before, else of the latest one earlier than that.
 * A month within a quarter or a year is no opening for it.
 */
export function openingRun(runs: readonly RecordedRun[], period: Period): RecordedRun | undefined {
  const before = periodBefore(period);
  const latest = latestBefore(runs, period);
  return preferred(runs, before, period.kind) ?? (latest && latest.period < before ? latest : undefined);
}
