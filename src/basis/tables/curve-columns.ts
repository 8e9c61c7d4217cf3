import { type CivilDate, toIso } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { isNil } from '../../files/forms/form.js';
import { type RateKind, rateKindOf, timeUnitOf, wordsOf } from '../../files/forms/units.js';
import { type Grid, shown } from '../../files/grid.js';
import { LIMITS } from '../../files/limits.js';
import type { CurveSettings } from '../table-schema.js';
import { columnNamed, keyFor, labelsOf, valuesUnder } from './columns.js';
import { termIn } from './curve-points.js';
import { type Column, findHeader, type Header, isFigure } from './header.js';

// Which cells of a file are the curve.

const TERM = /^(term|tenor|maturity|duration|years?|months?|t|tahun|bulan|jangka)(\b|(?=year|month))/;
/** These are the terms only if no column is headed as above. */
const OTHER_TERM =
  /^(maturities|durasi|yrs?|mths?|days|thn|bln|hari|laufzeit|ttm|jatuh tempo|(time to|residual|remaining) (maturity|term))\b|^(time|periode?) (in )?(years|months|tahun|bulan)/;
const RATE = /rate|interest|bunga|diskonto|zins/i;

const isRateHeading = (cell: string): boolean => rateKindOf(cell) !== undefined || RATE.test(cell);
const isTermHeading = (cell: string): boolean => TERM.test(wordsOf(cell)) || OTHER_TERM.test(wordsOf(cell));

export interface CurveHeader extends Header {
  /** The terms ran across the columns, and each row has been turned into a column. */
  readonly wide: boolean;
}

/** The cells of a row that lists three or more rising terms, with their units or after a label such as "years:". */
function termsAcross(cells: readonly string[]): number[] | undefined {
  const terms = cells.flatMap((cell, index) => (termIn(cell) ? [index] : []));
  const stated = terms.map((index) => termIn(cells[index]));
  if (terms.length < 3 || cells.slice(terms[0]).filter(Boolean).length > terms.length) return undefined;
  if (stated.every((term) => term?.termUnit)) return terms;
  const rises = stated.every((term, at) => at === 0 || (term?.term ?? 0) > (stated[at - 1]?.term ?? 0));
  const label = cells.slice(0, terms[0]).join(' ');
  return rises && (isTermHeading(label) || /^(date|tanggal)$/i.test(label.trim())) ? terms : undefined;
}

function wideHeader(grid: Grid): CurveHeader | undefined {
  const rows = grid.map(({ cells }) => cells.map(shown));
  const lists = rows.slice(0, LIMITS.titleRows).map(termsAcross);
  // The Bank of England lists the terms in months, and then in years.
  const top = lists.findIndex(Boolean);
  const at = lists[top + 1] && isTermHeading(rows[top + 1][0]) ? top + 1 : top;
  const terms = lists[at];
  const isHeaded = rows.slice(0, top).some((cells) => cells.filter(Boolean).length > 3 && cells.some(isTermHeading));
  if (top < 0 || !terms || isHeaded) return undefined;
  const labelOf = (cells: readonly string[]): string => cells.slice(0, terms[0]).filter(Boolean).join(' ');
  const curves = rows.slice(at + 1).filter((cells) => terms.some((index) => isFigure(cells[index])));
  const headings = [isTermHeading(labelOf(rows[at])) ? labelOf(rows[at]) : 'Term', ...curves.map(labelOf)];
  const titles = rows.slice(0, top).map((cells) => cells.filter(Boolean).join(' '));
  // The US Treasury's file has no title, and is known by its headings.
  if (rows[at][0] === 'Date' && rows[at].includes('1 Mo')) titles.push('US Treasury par yields');
  const overlong = curves.find((cells) => isFigure(cells[(terms.at(-1) as number) + 1]));
  if (overlong) throw new InputError('A row has more rates than there are terms. Is a decimal comma unquoted?');
  return {
    titles,
    columns: headings.map((heading, index) => ({ index, heading, parts: [heading], isKey: index === 0 })),
    body: terms.map((index) => ({
      row: grid[at].row,
      cells: [rows[at][index], ...curves.map((cells) => cells[index] ?? '')],
    })),
    keyIndex: 0,
    guessed: false,
    wide: true,
  };
}

export function findCurveHeader(grid: Grid): CurveHeader | undefined {
  const header = wideHeader(grid) ?? findHeader(grid, { isKey: isTermHeading });
  return header && { wide: false, ...header };
}

/** Whether a heading is this day, which as a month's last cannot be taken for a month. */
function isDate(heading: string, date: CivilDate): boolean {
  const [year, month, day] = toIso(date).split('-').map(Number);
  const numbers = (heading.replace(/[ T]00:00.*/, '').match(/\d+/g) ?? []).map(Number);
  return [`${year},${month},${day}`, `${day},${month},${year}`, `${month},${day},${year}`].includes(numbers.join());
}

/** Undefined stands for a heading that says only "rate". */
const PREFERRED: (RateKind | undefined)[][] = [
  ['spot'],
  [undefined, 'yield'],
  ['discount_factor'],
  ['par'],
  ['forward'],
];

export interface CurveColumns {
  readonly term: Column;
  readonly rate: Column;
  /** Other columns of numbers, whose headings say nothing. */
  readonly unknown: readonly Column[];
}

function rateColumn(
  figures: readonly Column[],
  header: CurveHeader,
  { holds }: CurveSettings,
  date?: CivilDate,
): Column {
  const known = figures.filter(({ heading }) => isRateHeading(heading));
  const byKind = [holds ? [holds] : [], ...PREFERRED].map((kinds) =>
    known.filter(({ heading }) => kinds.includes(rateKindOf(heading))),
  );
  const likely = byKind.find(({ length }) => length > 0) ?? figures;
  if (likely.length === 1 && (known.length > 0 || (header.wide && !likely[0].heading))) return likely[0];
  const dated = likely.filter(({ heading }) => date && isDate(heading, date));
  if (dated.length === 1) return dated[0];
  if (likely.length === 0) throw new InputError('It holds no rates.');
  const problem = known.length > 0 ? 'Several columns could be the rates' : 'It has no column headed rate or spot';
  throw new InputError(`${problem}. Name one of ${labelsOf(likely)} with columns: { rate: … }.`);
}

/** The first is the term. Others with the same heading are those of other curves beside it. */
function termColumns(header: CurveHeader, name: string | undefined): Column[] {
  const { columns, guessed, keyIndex } = header;
  if (name) return [columnNamed(header, name, 'columns.term')];
  const keys = columns.filter(({ isKey, index, heading }) => (guessed ? index === keyIndex && !heading : isKey));
  const term = keys.find(({ parts }) => parts.some((part) => TERM.test(wordsOf(part)))) ?? keys[0];
  if (term) return keys.filter(({ parts }) => parts.at(-1) === term.parts.at(-1));
  throw new InputError(
    `It has no column headed term or tenor. Name one of ${labelsOf(columns)} with columns: { term: … }.`,
  );
}

export function curveColumns(header: CurveHeader, settings: CurveSettings, date?: CivilDate): CurveColumns {
  const { columns } = header;
  const names = settings.columns ?? {};
  const terms = termColumns(header, names.term);
  const figures = columns.filter(
    (column) =>
      !terms.includes(column) && header.body.some(({ cells }) => /^[-−]?[.,]?\d/.test(shown(cells[column.index]))),
  );
  const rate = names.rate
    ? columnNamed(header, names.rate, 'columns.rate')
    : rateColumn(figures, header, settings, date);
  if (terms.includes(rate)) throw new InputError('The terms and the rates cannot be the same column.');
  const isChosen = names.rate || !isRateHeading(rate.heading);
  const unknown = figures.filter(
    (column) => !isChosen && column !== rate && !column.isKey && !rateKindOf(column.heading),
  );
  return { term: keyFor(rate, terms), rate, unknown };
}

/** Joins each term to a unit that stands in the next column, and leaves out the terms that a wide curve has no rate for. */
export function curveRows(header: CurveHeader, { term, rate }: CurveColumns): Grid {
  const beside = valuesUnder(header, term.index + 1);
  const hasUnits =
    beside.length > 0 && beside.every((cell) => /^[a-z]+$/i.test(cell) && timeUnitOf(cell.toLowerCase()));
  return header.body.flatMap(({ row, cells }) => {
    const [length, figure] = [shown(cells[term.index]), shown(cells[rate.index])];
    if (header.wide && isNil(figure)) return [];
    return [
      { row, cells: [hasUnits && isFigure(length) ? `${length} ${cells[term.index + 1] ?? ''}` : length, figure] },
    ];
  });
}
