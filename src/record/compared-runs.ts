import { isDeepStrictEqual } from 'node:util';
import type { Period } from '../calendar/period.js';
import { Money } from '../money/money.js';
import { figuresOfRun, type RunFigures } from './earlier-runs.js';
import { type RecordedRun, recordedRuns } from './run-list.js';
import { type TrendPoint, trendBefore } from './trend.js';

/** An earlier run whose figures a report shows beside its own. */
export interface ComparedRun {
  readonly run: RecordedRun;
  /** The runs of the same date that have other reserves, and are approved or in the trend. */
  readonly others: readonly RecordedRun[];
}

/** What a report shows of the record, read at one moment so that its parts agree. */
export interface Comparisons {
  readonly previous?: ComparedRun;
  readonly yearEnd?: ComparedRun;
  /** The runs of record of the twelve months before. */
  readonly trend: readonly TrendPoint[];
}

const exactly = (amount: string): string => new Money(amount).toFixed();

function totalsOf({ totals, technical_totals = {} }: RecordedRun): Record<string, string>[] {
  const reserves = Object.entries(totals).map(([currency, { reserve }]) => [currency, exactly(reserve)]);
  return [Object.fromEntries(reserves), technical_totals];
}

const linesOf = ({ technical }: RunFigures): string[] =>
  technical.map((own) => [own.currency, own.kind, own.line, exactly(own.gross), exactly(own.ceded)].join()).sort();

/** Of a run whose folder is gone, the log has the totals alone. */
async function haveSameReserves(out: string, shown: RunFigures, a: RecordedRun, b: RecordedRun): Promise<boolean> {
  const [ours, theirs] = [a.company_total, b.company_total];
  if (ours?.currency === theirs?.currency && ours?.reserve !== theirs?.reserve) return false;
  if (!isDeepStrictEqual(totalsOf(a), totalsOf(b))) return false;
  return isDeepStrictEqual(linesOf(shown), linesOf((await figuresOfRun(out, b.run_id)) ?? shown));
}

export async function comparisonsOf(
  out: string,
  period: Period,
  previous: RunFigures | undefined,
  yearEnd: RunFigures | undefined,
): Promise<Comparisons> {
  const runs = recordedRuns(out);
  const trend = trendBefore(runs, period);
  const compared = async (shown: RunFigures | undefined): Promise<ComparedRun | undefined> => {
    const run = runs.find(({ run_id }) => run_id === shown?.place.run_id);
    if (!shown || !run?.counts) return undefined;
    const others: RecordedRun[] = [];
    for (const other of runs.filter((own) => own !== run && own.period === run.period && own.counts)) {
      const counts = other.approved || trend.some((point) => point.run === other);
      if (counts && !(await haveSameReserves(out, shown, run, other))) others.push(other);
    }
    return { run, others };
  };
  return { previous: await compared(previous), yearEnd: await compared(yearEnd), trend };
}
