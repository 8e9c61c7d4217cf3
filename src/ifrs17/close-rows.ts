import { monthName } from '../calendar/dates.js';
import { InputError } from '../errors.js';
import { groupsByKey } from '../valuation/summary/grouped-by.js';
import { type InputRow, isVectorRow } from './input-rows.js';

/** A vector is taken whole, and any other amount type by type. */
const topicOf = (row: InputRow): string => [row.portfolio, row.currency, row.kind, isVectorRow(row) || row.type].join();

/** Without the rows whose amount is given again for a longer period. */
function withoutRestated(rows: readonly InputRow[]): InputRow[] {
  const wide = new Map(
    rows.flatMap((row) => (row.since ? [[[topicOf(row), row.group, row.since, row.period].join(), row]] : [])),
  );
  if (wide.size === 0) return [...rows];
  const byTopic = groupsByKey([...wide.values()], topicOf);
  return rows.filter((row) => {
    const { group, period, since = period } = row;
    return !byTopic.get(topicOf(row))?.some(({ group: own, since: first = 0, period: last }) => {
      const isLonger = first <= since && period <= last && last - first > period - since;
      return isLonger && (!own || !group || own === group);
    });
  });
}

/** The rows of several periods must leave none of a close's months out. Those written as months are evenly spaced. */
function refuseUncovered(rows: readonly InputRow[], lastClose: number, month: number): void {
  const periods = [...new Map(rows.map((row) => [row.period, row])).values()].sort((a, b) => a.period - b.period);
  const firsts = [lastClose, ...periods.map(({ period }) => period)].map((end) => end + 1);
  const step = Math.min(6, ...periods.flatMap(({ period, since }, at) => (since ? [] : period + 1 - firsts[at])));
  const at = periods.findIndex(
    ({ period, since }, place) => (since ?? (periods.length > 1 ? period + 1 - step : 0)) > firsts[place],
  );
  const lacking = firsts.at(at) as number;
  if (lacking <= month)
    throw new InputError(
      `The inputs have no rows for ${monthName(lacking)}, though they have for other months of the close of ${monthName(month)}. Give that period too, or write the whole close as one, such as 2025-Q4.`,
    );
}

/** The rows that count in the close of `month`. Without any for that month, it has none. */
export function rowsOfClose(
  rows: readonly InputRow[],
  lastClose: number | undefined,
  month: number,
  warnings: Set<string>,
): InputRow[] {
  const fitting = rows.filter(({ period, since = period }) => since > (lastClose ?? 0));
  if (!fitting.some(({ period }) => period === month)) return [];
  const used = withoutRestated(fitting);
  const isPart = ({ since, period }: InputRow): boolean => period < month || since !== (lastClose ?? 0) + 1;
  if (lastClose !== undefined && used.some(isPart)) refuseUncovered(fitting.filter(isPart), lastClose, month);
  const kept = new Set(used);
  const unused = rows.find((row) => !kept.has(row));
  if (unused)
    warnings.add(
      `Rows such as row ${unused.row} of ${unused.file} are not used, since their period is longer than the close, or other rows give the same for a longer one.`,
    );
  return used;
}
