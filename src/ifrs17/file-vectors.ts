import { hasAny, restAfter, totalOf, type Vector } from '../actuarial/ifrs17/vector.js';
import { monthName } from '../calendar/dates.js';
import { InputError } from '../errors.js';
import { groupsByKey } from '../valuation/summary/grouped-by.js';
import { type InputRow, isVectorRow, refuseRow, repeatsInWords } from './input-rows.js';
import type { BookPeriod, Vectors } from './outlook.js';
import type { GroupRecord } from './state.js';

/** Adds to `repeats` each row that says the same as an earlier one. */
function vectorOf(rows: readonly InputRow[], repeats: [InputRow, InputRow][]): Vector {
  const byType = [...groupsByKey(rows, ({ type }) => type)];
  for (const [, own] of byType)
    for (const [first, ...same] of groupsByKey(own, ({ month, at, amount }) => `${month} ${at} ${amount}`).values())
      for (const row of same) if (row.amount !== 0) repeats.push([row, first]);
  return Object.fromEntries(
    byType.map(([type, own]) => [type, own.map(({ month, at, amount }) => [month, at, amount])]),
  );
}

/** By group. */
export function vectorsInFile(
  { rows, month, lastClose, projected }: BookPeriod,
  warnings: Set<string>,
): Map<string, Vectors> {
  const own = rows.filter((row) => isVectorRow(row) && (row.kind === 'new' ? month > lastClose : row.period === month));
  for (const row of own) {
    if (projected?.portfolios.includes(row.portfolio))
      refuseRow(row, `the vectors of ${row.portfolio} come from its policies, so it takes no ${row.kind} rows.`);
    if (row.kind === 'new' && (row.issued as number) <= lastClose)
      refuseRow(
        row,
        `contracts issued in ${monthName(row.issued as number)} belong to an earlier close than this one, which starts after ${monthName(lastClose)}.`,
      );
  }
  const repeats: [InputRow, InputRow][] = [];
  const byGroup = [...groupsByKey(own, ({ group }) => group as string)].map(([name, all]): [string, Vectors] => {
    const [fresh, closing] = ['new', 'expected'].map((wanted) => all.filter(({ kind }) => kind === wanted));
    const tranches = [...groupsByKey(fresh, ({ issued }) => String(issued))];
    const issued = new Map(tranches.map(([first, flows]) => [Number(first), vectorOf(flows, repeats)]));
    return [name, { expected: vectorOf(closing, repeats), issued }];
  });
  if (repeats.length > 0) warnings.add(repeatsInWords(repeats));
  return new Map(byGroup);
}

/** A vector that has lost its rows would release the whole CSM, and one with other signs would add to it. */
export function refuseFaultyVectors(
  name: string,
  last: GroupRecord | undefined,
  { expected, issued }: Vectors,
  month: number,
): void {
  const foreseen = [last?.period.expected ?? {}, ...issued.values()];
  if (Object.keys(expected).length === 0 && foreseen.some((vector) => hasAny(restAfter(vector, month))))
    throw new InputError(
      `${name} has cover still to come, and no expected rows for ${monthName(month)}. If all its contracts have ended, give it one expected row with the amount 0.`,
    );
  for (const vector of [expected, ...issued.values()]) {
    const which = `A vector of ${name} for ${monthName(month)}`;
    if (hasAny(vector, ['claims', 'expenses']) && !vector.units)
      throw new InputError(
        `${which} has claims or expenses, and no coverage units. Give its units rows, or one with the amount 0 if no cover is left.`,
      );
    const negative = (['premium', 'claims'] as const).find((type) => totalOf(vector[type]) < 0);
    if (negative)
      throw new InputError(
        `${which} has ${negative} rows that add up to less than 0. Premiums and outgo are both positive, for reinsurance held too.`,
      );
  }
}
