import { addMonths, type CivilDate, daysInMonth, monthOf, toIso, yearOf } from '../../calendar/dates.js';
import { type Period, parsePeriod } from '../../calendar/period.js';
import { InputError } from '../../errors.js';
import { readAmount } from '../../files/forms/amounts.js';
import { readDate } from '../../files/forms/dates.js';
import { type Meanings, squashed } from '../../files/forms/form.js';
import { fitsNoForm, settled, settledAmounts } from '../../files/forms/settled.js';
import { type Grid, refuseOversized, refuseWider, shown } from '../../files/grid.js';
import { LIMITS } from '../../files/limits.js';
import { Money } from '../../money/money.js';
import { inOneSheet, refusedAs, sheetsOf } from './rate-file.js';

// A small file of figures by period and name, such as fund prices or exchange rates.

export interface FigureKind {
  /** The configuration's key. */
  readonly setting: string;
  /** The headings that each column may have, squashed. The first is the documented one. */
  readonly names: readonly string[];
  readonly figures: readonly string[];
  /** Of a column that says what currency the figure is in. */
  readonly currencies?: readonly string[];
  /** The name as it is looked up. */
  keyOf(name: string): string;
  /** What is wrong with a name, or with the currency sign that is written beside its figure. */
  faultIn?(key: string, sign: string): string | undefined;
}

export interface FigureSource {
  readonly bytes: Buffer;
  readonly path: string;
  readonly sheet?: string;
  readonly decimalMark?: 'point' | 'comma';
  /** The period whose figures are wanted. */
  readonly period: Period;
  /** The path names that period, so the rows need not. */
  readonly ofOnePeriod: boolean;
}

export const PERIODS = [
  'period',
  'periode',
  'date',
  'tanggal',
  'month',
  'bulan',
  'valuationdate',
  'tanggalvaluasi',
  'tgl',
  'tanggalkurs',
  'tanggalnab',
  'tanggalharga',
  'ratedate',
  'navdate',
  'pricedate',
  'asof',
  'asat',
];
const REMARKS = /source|sumber|note|remark|comment|keterangan|catatan/i;
/** Banks quote some currencies by the hundred, and say so in a column like these. */
const QUANTITIES = ['per', 'nilai', 'satuan', 'quantity'];
/** A month's last working day may be this many days before its end. */
const LAST_DAYS = 7;

interface Line {
  readonly row: number;
  readonly period?: string;
  readonly name: string;
  readonly figure: string;
  readonly currency?: string;
}

/** By name. A name whose figure is blank has none. */
export interface PeriodFigures {
  /** Plain decimals. */
  readonly figures: Record<string, string>;
  /** The currency or its sign, where the row states one. */
  readonly signs: Record<string, string>;
}

/** The rows under the headings, or undefined if the sheet has no such headings. */
function linesOf(grid: Grid, kind: FigureKind): Line[] | undefined {
  const has = (cells: readonly string[], headings: readonly string[]): boolean =>
    cells.some((cell) => headings.includes(squashed(cell)));
  const at = grid
    .slice(0, LIMITS.titleRows)
    .findIndex(({ cells }) => has(cells, kind.names) && has(cells, kind.figures));
  if (at < 0) return undefined;
  refuseOversized(grid);
  const headings = grid[at].cells;
  const columnOf = (known: readonly string[]): number => {
    const fitting = headings.flatMap((heading, index) => (known.includes(squashed(heading)) ? index : []));
    const exact = fitting.filter((index) => squashed(headings[index]) === known[0]);
    if (exact.length === 1 || fitting.length < 2) return exact[0] ?? fitting[0] ?? -1;
    const both = fitting.map((index) => `"${headings[index]}"`).join(' and ');
    throw new InputError(`The columns ${both} could each be the ${known[0]}. Head one of them ${known[0]}.`);
  };
  const known = [PERIODS, kind.names, kind.figures, QUANTITIES, kind.currencies ?? []];
  const [period, name, figure, quantity, currency] = known.map(columnOf);
  const width = headings.findLastIndex(Boolean) + 1;
  return grid.slice(at + 1).flatMap(({ row, cells }) => {
    refuseWider({ row, cells }, width);
    if (!cells[figure]) return [];
    if (REMARKS.test(headings[figure + 1] ?? '') && /^\d+,\d+$/.test(`${cells[figure]},${cells[figure + 1]}`))
      throw new InputError(
        `Row ${row} has ${cells[figure + 1]} under ${headings[figure + 1]}. Put a figure with a comma in quotes.`,
      );
    if (cells[quantity] && !/^1([.,]0{1,2})?$/.test(shown(cells[quantity])))
      throw new InputError(`Row ${row} is for ${shown(cells[quantity])} units. Give the ${kind.figures[0]} of 1.`);
    if (!cells[name]) throw new InputError(`Row ${row} has a ${kind.figures[0]} and no ${kind.names[0]}.`);
    return {
      row,
      period: period < 0 ? undefined : (cells[period] ?? ''),
      name: cells[name],
      figure: cells[figure],
      currency: cells[currency],
    };
  });
}

/** Excel turns 2025-12 into the first of the month. Any other day is the figure's own, and must be near the end. */
function standsForMonth(date: CivilDate): boolean {
  const day = date % 100;
  return day === 1 || day > daysInMonth(yearOf(date), monthOf(date)) - LAST_DAYS;
}

/** The month of each line, as yyyy-mm. A two-digit year is at most `yearsAhead` after the wanted period. */
export function monthsOf(lines: readonly Pick<Line, 'row' | 'period'>[], wanted: Period, yearsAhead = 20): string[] {
  const context = {
    latest: addMonths(wanted.valuationDate, 12 * yearsAhead),
    serialsFrom: 1900,
    dayOfMonth: 1,
  } as const;
  const entries = lines.map(({ row, period = wanted.name }) => {
    const text = shown(period);
    const dates: Meanings<CivilDate> = /^(19|20)\d\d(-Q[1-4])?$/i.test(text)
      ? { always: parsePeriod(text).valuationDate }
      : readDate(period, context);
    if (fitsNoForm(dates)) throw new InputError(`Row ${row}: "${text}" is not a period. Write it as ${wanted.name}.`);
    const months = Object.entries(dates).filter(([, date]) => date && standsForMonth(date));
    if (months.length === 0)
      throw new InputError(`Row ${row}: ${text} is not the end of a month. Keep only each period's closing figure.`);
    return { row, text, meanings: Object.fromEntries(months.map(([form, date]) => [form, toIso(date).slice(0, 7)])) };
  });
  return settled<string>(
    entries,
    ['day_first', 'month_first'],
    ({ text }, readings) => `${text} could be in ${readings.join(' or ')}. Write the period as ${wanted.name}.`,
  );
}

function figuresOf(lines: readonly Line[], kind: FigureKind, mark: FigureSource['decimalMark']): string[] {
  for (const { row, name, figure } of lines) {
    const { meanings, sign } = readAmount(figure);
    if (fitsNoForm(meanings)) break;
    if (Object.values(meanings).some((value) => value !== undefined && new Money(value).lte(0)))
      throw new InputError(
        `Row ${row}: the ${kind.figures[0]} of ${shown(name)} is ${shown(figure)}. It must be above zero.`,
      );
    const fault = kind.faultIn?.(kind.keyOf(shown(name)), sign);
    if (fault) throw new InputError(`Row ${row}: ${fault}`);
  }
  const cells = lines.map(({ row, figure }) => ({ row, cell: figure }));
  return settledAmounts(cells, kind.figures[0], mark, `${kind.setting}: { file: …, decimal_mark: point } or comma`);
}

async function parse(source: FigureSource, kind: FigureKind): Promise<PeriodFigures> {
  const sheets = await sheetsOf(source.bytes, source.path, source.sheet);
  if (source.sheet && !sheets[0].name) throw new InputError('It is not a workbook, so it has no sheet.');
  const lines = inOneSheet(sheets, ({ grid }) => linesOf(grid, kind));
  if (!lines) throw new InputError(`It needs columns headed period, ${kind.names[0]} and ${kind.figures[0]}.`);
  if (!source.ofOnePeriod && lines.some(({ period }) => period === undefined))
    throw new InputError('It needs a column headed period, unless its path has {period} in it.');
  const [months, figures] = [monthsOf(lines, source.period), figuresOf(lines, kind, source.decimalMark)];
  const firstLines = new Map<string, number>();
  const wanted = new Map<string, string>();
  const signs = new Map<string, string>();
  for (const [at, { row, name, figure, currency }] of lines.entries()) {
    const key = kind.keyOf(shown(name));
    const first = firstLines.get(months[at] + key) ?? at;
    if (figures[first] !== figures[at]) {
      throw new InputError(
        `Rows ${lines[first].row} and ${row} give ${shown(name)} two ${kind.figures[0]}s for ${months[at]}: ${figures[first]} and ${figures[at]}. Keep one.`,
      );
    }
    firstLines.set(months[at] + key, first);
    if (months[at] !== source.period.name) continue;
    wanted.set(key, figures[at]);
    const sign = currency?.replace(/^rupiah$/i, 'Rp') || readAmount(figure).sign;
    if (sign) signs.set(key, sign);
  }
  return { figures: Object.fromEntries(wanted), signs: Object.fromEntries(signs) };
}

export function figuresFromFile(source: FigureSource, kind: FigureKind): Promise<PeriodFigures> {
  return refusedAs(`${source.path} cannot be used as ${kind.setting}.`, () => parse(source, kind));
}
