import { PERIOD_MONTHS, type Period, type PeriodKind, periodNamed, periodShifted } from '../calendar/period.js';
import type { RecordedRun } from './run-list.js';
import { runOfRecord } from './run-of-record.js';

export interface TrendPoint {
  /** As yyyy-mm. */
  readonly period: string;
  /** Absent if the period has no run of record, or its figures cannot be read. */
  readonly run?: RecordedRun;
}

const KINDS = Object.keys(PERIOD_MONTHS) as PeriodKind[];

/** Where a month ends closes of several kinds: an approved one, then that of `kind`, then the shortest. */
function recordOf(runs: readonly RecordedRun[], period: string, kind: PeriodKind): RecordedRun | undefined {
  const records = [kind, ...KINDS].flatMap((period_kind) => runOfRecord(runs, { period, period_kind }) ?? []);
  const record = records.find(({ approved }) => approved) ?? records[0];
  return record?.counts && record;
}

/** The twelve months before `period`, oldest first, in steps of the shortest kind of close that they or it have. */
export function trendBefore(runs: readonly RecordedRun[], { name, kind }: Period): TrendPoint[] {
  const pointsOf = (step: PeriodKind): TrendPoint[] =>
    Array.from({ length: 12 / PERIOD_MONTHS[step] }, (_, back) => {
      const period = periodShifted(periodNamed(name, step), -1 - back).name;
      return { period, run: recordOf(runs, period, kind) };
    }).reverse();
  const months = pointsOf('monthly');
  return pointsOf(KINDS.find((step) => step === kind || months.some(({ run }) => run?.period_kind === step)) ?? kind);
}
