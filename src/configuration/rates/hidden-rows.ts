import {
  asNumber,
  asWord,
  type Condition,
  type KeyValue,
  meets,
  type RateRow,
} from '../../actuarial/rates/rate-table.js';
import { RowIndex } from '../../actuarial/rates/row-index.js';

/** The one value that meets the condition, if there is only one. */
function onlyValue(condition: Condition): KeyValue | undefined {
  if (!condition?.range) return condition?.word === undefined ? undefined : asWord(condition.word);
  return condition.range[0] === condition.range[1] ? asNumber(condition.range[0]) : undefined;
}

function covers(outer: Condition, inner: Condition): boolean {
  if (outer === null || inner === null) return outer === null;
  const only = onlyValue(inner);
  if (only) return meets(outer, only);
  return !!outer.range && !!inner.range && outer.range[0] <= inner.range[0] && outer.range[1] >= inner.range[1];
}

/** The ranges leave no whole number of `wanted` out. */
function fill(ranges: readonly (readonly [number, number])[], wanted: readonly [number, number]): boolean {
  let next = wanted[0];
  for (const [from, to] of [...ranges].sort((a, b) => a[0] - b[0])) {
    if (from <= next && to >= wanted[1]) return true;
    if (from <= next) next = Math.max(next, to + 1);
  }
  return false;
}

/**
 * The first row that can never match, with the earlier rows that take all its policies: one that is as wide in every
 * key, or several that between them fill its range of a `whole` key.
 */
export function firstHiddenRow(
  rows: readonly RateRow[],
  whole: readonly boolean[],
): { row: RateRow; behind: RateRow[] } | undefined {
  const index = new RowIndex(rows);
  for (const [place, row] of rows.entries()) {
    const parts: RateRow[][] = whole.map(() => []);
    for (const earlier of index.candidates(row.when.map(onlyValue))) {
      if (earlier >= place) break;
      const { when } = rows[earlier];
      const first = when.findIndex((condition, key) => !covers(condition, row.when[key]));
      if (first < 0) return { row, behind: [rows[earlier]] };
      if (when.every((condition, key) => key <= first || covers(condition, row.when[key])))
        parts[first].push(rows[earlier]);
    }
    for (const [key, behind] of parts.entries()) {
      const wanted = whole[key] && row.when[key]?.range;
      const ranges = behind.flatMap(({ when }) => (when[key]?.range ? [when[key].range] : []));
      if (wanted && fill(ranges, wanted)) return { row, behind };
    }
  }
  return undefined;
}
