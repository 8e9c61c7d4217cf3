import { isDecreasing } from '../../actuarial/products/index.js';
import type { Assumptions } from '../../basis/assumptions.js';
import { addMonths, type CivilDate } from '../../calendar/dates.js';
import { readAmount } from '../../files/forms/amounts.js';
import { monthNumber, readDate } from '../../files/forms/dates.js';
import { wordsOf } from '../../files/forms/units.js';
import { COLUMN_NAMES, COLUMNS, type Column, EXIT_DATE_NAMES } from '../columns.js';
import { FREQUENCIES, meansForLife, STATUS_WORDS } from '../forms/words.js';
import type { ReadingSettings } from '../layout.js';
import { latestEnd, unitShown } from '../read-end.js';
import type { FirstRows } from './first-rows.js';
import { type Match, RANKS } from './names.js';

// A probable heading must not spoil a file that reads well without it. So it is taken only for a column that nothing
// else supplies, and only if its first cells fit. One that is passed over is watched like any other ignored column.

type Columns = Partial<Record<Column, number>>;

/** The columns that make each of these needless. */
const SUPPLIED_BY: Partial<Record<Column, Column[]>> = {
  issue_date: ['issue_year', 'months_in_force'],
  issue_month: ['issue_date', 'months_in_force'],
  issue_day: ['issue_date'],
  months_in_force: ['issue_date', 'issue_month', 'issue_year'],
  issue_year: ['issue_date', 'months_in_force'],
  issue_age: ['birth_date'],
  issue_age2: ['birth_date2'],
  term: ['term_months'],
  term_months: ['term'],
  premium_term: ['premium_term_months'],
  premium_term_months: ['premium_term'],
  gross_premium: ['modal_premium'],
};
/** Where two would do, the more exact is taken first. */
const FIRST: Column[] = ['issue_date', 'issue_month', 'months_in_force', 'issue_year', 'modal_premium'];
const IN_ORDER = [...new Set([...FIRST, ...COLUMN_NAMES])];
const REINSTATEMENT = /reinst|reviv|[pm]ulih|rea[ck]ti[vf]|aktif\w* kembali|pengaktifan/;
const PAID_TO =
  /paid (to|until|through)|\bptd\b|last (paid|payment|prem)|(bayar|pembayaran) terakhir|dibayar (sampai|s d)/;

function datesIn(cell: string, latest = 20991231): CivilDate[] {
  return Object.values(readDate(cell, { latest, serialsFrom: 1900, dayOfMonth: 1 })).filter(
    (date) => date !== undefined,
  );
}

function cellFits(column: Column, cell: string): boolean {
  const kind = COLUMNS[column];
  if (column === 'issue_month') return monthNumber(cell.replace(',', '.')) > 0;
  if (column === 'currency') return /^([a-z]{3}|rp\.?|rupiah|us\$)$/i.test(cell);
  // A placeholder for "never" may be no real date, but a name or a flag is not even that.
  if (kind === 'date') return datesIn(cell).length > 0 || /^[09\W]+$|^\d{4}-|^2958465$|^na[nt]?$/i.test(cell);
  if (kind === 'whole') return /^[-+]?\d[\d.,]* ?\p{L}*$/u.test(cell) || meansForLife(cell);
  if (kind === 'ratio') return /%$|^[01]?([.,]\d+)?$/.test(cell);
  return kind !== 'amount' || Object.values(readAmount(cell).meanings).some(Boolean);
}

function cellsFit(column: Column, cells: readonly string[], settings: ReadingSettings): boolean {
  if (settings.values?.[column]) return true;
  const words = column === 'status' ? STATUS_WORDS : column === 'frequency' ? FREQUENCIES : undefined;
  if (words) return cells.every((cell) => words.meaningOf(cell) !== undefined);
  return 2 * cells.filter((cell) => cellFits(column, cell)).length >= cells.length;
}

/** "Jatuh Tempo" is as often the next premium's due date. It is the end of a loan, or where the term says so. */
function isEndOfCover(
  heading: string,
  index: number,
  columns: Columns,
  rows: FirstRows,
  { products }: Assumptions,
): boolean {
  const term = columns.term ?? columns.term_months;
  if (term === undefined) return !/tempo|\bjt\b/.test(wordsOf(heading)) || products.every(isDecreasing);
  const agreeing = rows
    .all()
    .filter((cells) =>
      datesIn(cells[columns.issue_date ?? -1] ?? '', 20691231).some((issued) =>
        unitShown(Number.parseInt(cells[term], 10), issued, datesIn(cells[index], latestEnd(issued))),
      ),
    );
  return 2 * agreeing.length > rows.filled(term).length;
}

/** A policy can come back from any exit but death. */
const isExitDate = (column: Column): boolean => EXIT_DATE_NAMES.includes(column as never) && column !== 'death_date';

/** Some policy has paid its premiums for over a year beyond this date, so it did not leave for good. */
function paysAfter(index: number, headers: readonly string[], rows: FirstRows): boolean {
  const paidTo = headers.findIndex((heading) => PAID_TO.test(wordsOf(heading)));
  return (
    paidTo >= 0 &&
    rows.all().some((cells) => {
      const [left, paid] = [index, paidTo].map((at) => datesIn(cells[at]).filter((date) => date > 19500101));
      return left.length > 0 && paid.length > 0 && Math.min(...paid) > addMonths(Math.max(...left), 13);
    })
  );
}

/** Adds to `columns` those that a probable heading supplies, and returns their names. */
export function presumeColumns(
  columns: Columns,
  matches: readonly (Match | undefined)[],
  headers: readonly string[],
  rows: FirstRows,
  settings: ReadingSettings,
  assumptions: Assumptions,
): Column[] {
  const decided = (column: Column): boolean => Boolean(settings.columns?.[column] ?? settings.defaults?.[column]);
  const isNeedless = (column: Column): boolean => {
    if (column in columns || settings.columns?.[column]) return true;
    // A default reason is for exits that give none, and does not stand in for their column.
    if (settings.defaults?.[column] && column !== 'exit_reason') return true;
    if (column === 'modal_premium') return decided('gross_premium');
    // With no status, only the date of a reinstatement says whether a policy that once left is back.
    if (isExitDate(column))
      return !('status' in columns) && headers.some((heading) => REINSTATEMENT.test(wordsOf(heading)));
    return (
      SUPPLIED_BY[column]?.some((other) => other in columns || (other !== 'issue_month' && decided(other))) ?? false
    );
  };
  const presumed: Column[] = [];
  for (const column of IN_ORDER) {
    const candidates = matches.flatMap((match, index) =>
      match?.column === column && match.rank >= RANKS.probable ? [{ rank: match.rank, index }] : [],
    );
    if (candidates.length === 0 || isNeedless(column)) continue;
    const [best, ...others] = candidates
      .filter(({ index }) => cellsFit(column, rows.filled(index), settings))
      .filter(
        ({ rank, index }) =>
          column !== 'end_date' ||
          rank === RANKS.probable ||
          isEndOfCover(headers[index], index, columns, rows, assumptions),
      )
      .filter(({ index }) => !(isExitDate(column) && !('status' in columns) && paysAfter(index, headers, rows)))
      .sort((a, b) => a.rank - b.rank);
    const rivals = others.filter(({ rank }) => rank === best.rank);
    if (!best || rivals.some(({ index }) => rows.all().some((cells) => cells[index] !== cells[best.index]))) continue;
    columns[column] = best.index;
    presumed.push(column);
  }
  return presumed;
}
