import { type Rates, ultimateRate } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import type { TableSettings } from '../table-schema.js';
import { median } from './reading.js';

// A select table is printed in one of two ways. A row by issue age follows one life: q[x], q[x]+1, q[x]+2.
// A row by attained age holds lives of one age: q[x], q[x−1]+1, q[x−2]+2.

export type Select = NonNullable<Rates['select']>;

export const ASK_LAYOUT =
  'Set select_by: issue_age if a row follows one life (q[x], q[x]+1), or select_by: attained_age if it holds one age (q[x], q[x−1]+1).';

export function selectYears({ rows }: Select): number {
  return rows.reduce((most, { length }) => Math.max(most, length), 0);
}

/** Rows by attained age, turned into rows by issue age: q[x]+t stands in row x + t. */
export function byIssueAge(select: Select): Select {
  const { firstAge, rows } = select;
  const length = selectYears(select);
  return { firstAge, rows: rows.map((_, at) => Array.from({ length }, (_, year) => rows[at + year]?.[year] ?? null)) };
}

export function olderBy(years: number, { firstAge, ultimate }: Rates): Rates {
  return { firstAge: firstAge + years, ultimate };
}

/** For each adult row x: the ultimate rate at age x + `ahead`, over the row's last select rate. */
function ultimateOverSelect(select: Select, ultimate: Rates, ahead: number): number[] {
  const last = selectYears(select) - 1;
  return select.rows.flatMap((row, at) => {
    const age = select.firstAge + at;
    const [from, to] = [row[last], ultimateRate(ultimate, age + ahead)];
    return age >= 30 && age <= 75 && from && to && to < 1 ? [to / from] : [];
  });
}

/** Selected lives die no faster than others of their age, so rows that exceed the ultimate rate are not of one age. */
export function canBeByAttainedAge(select: Select, ultimate: Rates): boolean {
  const ratios = ultimateOverSelect(select, ultimate, 0);
  return ratios.filter((ratio) => ratio < 0.99).length <= 0.2 * ratios.length;
}

/** By attained age, the youngest row has one duration and the next has two, since nobody was selected earlier. */
export function isStaircase(select: Select): boolean {
  const years = selectYears(select);
  const stated = (at: number): number => (select.rows[at] ?? []).findLastIndex((rate) => rate !== null) + 1;
  return years > 1 && Array.from({ length: years }, (_, at) => stated(at) === at + 1).every(Boolean);
}

/** Mortality grows by about a tenth in a year, and the end of selection adds less than as much again and a half. */
const JUMP = 2.5;

/** Checks that rates by issue age run on into the ultimate ones. `assumed` says that nothing told the layout. */
export function joinWarnings(select: Select, ultimate: Rates, settings: TableSettings, assumed: boolean): string[] {
  const years = selectYears(select);
  const [jumps, inRow] = [years, 0].map((ahead) => ultimateOverSelect(select, ultimate, ahead));
  const [jump, level] = [median(jumps), median(inRow)];
  if (jumps.length < 3 || settings.ultimate_by) return [];
  const advice =
    'Set ultimate_by: issue_age if each ultimate rate is listed under the age at issue, or ultimate_by: attained_age if under the age that it is for.';
  const layout = settings.select_by ? '' : ' If the select rows are by attained age, set select_by: attained_age.';
  const finding = `The rates jump ${jump.toFixed(1)} times as selection ends, after year ${years}. ${advice}${layout}`;
  // Rates that would join smoothly under the row's own age are keyed wrongly. Any other jump may be meant.
  if (jump > JUMP && level < 1.6 && years > 2) throw new InputError(finding);
  if (jump > JUMP || (years > 2 && jump > 1.5 && level > 0.95 && level < 1.3)) return [finding];
  if (jump < 0.9) return [`The rates fall by ${Math.round(100 - 100 * jump)}% as selection ends. ${advice}`];
  const hugs = years > 1 && inRow.length >= 10 && level < 1.1 && canBeByAttainedAge(select, ultimate);
  if (!assumed || !hugs) return [];
  return [`Its select rows were read by issue age, but they end on the ultimate rate of their own age. ${ASK_LAYOUT}`];
}
