import { monthsOf } from '../basis/tables/period-figures.js';
import { inOneSheet, refusedAs, sheetsOf } from '../basis/tables/rate-file.js';
import { listed, quoted } from '../basis/tables/reading.js';
import { monthName } from '../calendar/dates.js';
import { monthsNamed, parsePeriod } from '../calendar/period.js';
import { InputError } from '../errors.js';
import { readAmount, signFits } from '../files/forms/amounts.js';
import { squashed } from '../files/forms/form.js';
import { settledAmounts } from '../files/forms/settled.js';
import { type Grid, refuseOversized, refuseWider, shown } from '../files/grid.js';
import { LIMITS } from '../files/limits.js';
import { suggestion } from '../files/suggestion.js';
import { isScaledTitle } from '../portfolio/header/amount-units.js';
import {
  faultIn,
  type InputRow,
  isVectorRow,
  KINDS,
  type Kind,
  refuseRow,
  subjectIn,
  wordAmong,
} from './input-rows.js';
import type { Sources } from './sources.js';

export const HEADINGS = {
  period: ['period', 'periode'],
  group: ['group', 'kelompok', 'grup'],
  kind: ['kind', 'jenis'],
  issued: ['issued', 'terbit'],
  type: ['type', 'tipe'],
  month: ['month', 'bulan'],
  at: ['at', 'waktu'],
  amount: ['amount', 'jumlah', 'nilai'],
  source: ['source', 'sumber'],
};
type Name = keyof typeof HEADINGS;
type Line = Record<Name, string> & { readonly row: number };

/** Under `source`, it marks an amount that is not actual. */
export const STAND_IN = 'expected';

const NAMES = Object.keys(HEADINGS) as Name[];
const REQUIRED: readonly Name[] = ['group', 'kind', 'type', 'amount'];
const REMARKS = /^(notes?|remarks?|comments?|keterangan|catatan)$/i;
const MARK_SETTING = 'ifrs17.inputs: { file: …, decimal_mark: point } or comma';
const LARGEST = 1e24;

const nameOf = (heading: string): Name | undefined => NAMES.find((name) => HEADINGS[name].includes(squashed(heading)));

/** The rows under the headings, or undefined if the sheet has no such headings. */
function linesOf(grid: Grid, sheet = ''): { lines: Line[]; unread: string[]; hasPeriod: boolean } | undefined {
  const at = grid
    .slice(0, LIMITS.titleRows)
    .findIndex(({ cells }) => REQUIRED.every((name) => cells.map(nameOf).includes(name)));
  if (at < 0) return undefined;
  refuseOversized(grid, LIMITS.cashFlowRows);
  const scaled = [sheet, ...grid.slice(0, at).flatMap(({ cells }) => cells)].find((cell) => isScaledTitle(cell));
  if (scaled)
    throw new InputError(`${quoted(scaled)} suggests that amounts are not in whole units. Give them in full.`);
  const headings = grid[at].cells;
  const names = headings.map(nameOf);
  const twice = names.find((name, place) => name && names.indexOf(name) < place);
  if (twice) throw new InputError(`Two columns could each be the ${twice}. Keep one.`);
  const unread = headings.filter((heading, place) => heading && !names[place] && !REMARKS.test(heading));
  const ofCurrency = unread.find((heading) => /currency|ccy|matauang|valuta/.test(squashed(heading)));
  if (ofCurrency)
    throw new InputError(
      `The column ${quoted(ofCurrency)} is not read. A currency ends the group's name, as in life/2025/remaining/USD.`,
    );
  const width = headings.findLastIndex(Boolean) + 1;
  const places = NAMES.map((name) => [name, names.indexOf(name)] as const);
  const lines = grid.slice(at + 1).map(({ row, cells }) => {
    refuseWider({ row, cells }, width, 'an amount');
    const line = { row } as Line;
    for (const [name, place] of places) line[name] = cells[place] ?? '';
    // 12,50 without its quotes leaves the cents in the next column.
    const next = cells[names.indexOf('amount') + 1] ?? '';
    if (
      /^\d+$/.test(next) &&
      /^-?[\d.]+$/.test(line.amount) &&
      [undefined, 'source'].includes(names[names.indexOf('amount') + 1])
    )
      throw new InputError(`Row ${row} has ${next} after its amount. Put an amount with a comma in quotes.`);
    return line;
  });
  return { lines, unread, hasPeriod: names.includes('period') };
}

/** The month of each distinct cell of a column. Blank cells have none. */
function monthsIn(lines: readonly Line[], name: Name, around: number, yearsAhead: number): Map<string, number> {
  const distinct = [...new Map(lines.toReversed().map((line) => [line[name], line.row]))].filter(([cell]) => cell);
  const entries = distinct.map(([period, row]) => ({ row, period })).sort((a, b) => a.row - b.row);
  const wide = name !== 'period' && entries.find(({ period }) => /^\d{1,4}(-Q\d)?$/i.test(shown(period)));
  if (wide)
    throw new InputError(
      `Row ${wide.row}: the ${name} "${shown(wide.period)}" is not a month. Write it as ${monthName(around)}.`,
    );
  const months = monthsOf(entries, parsePeriod(monthName(around)), yearsAhead);
  return new Map(entries.map(({ period }, at) => [period, (monthsNamed(months[at]) as readonly number[])[1]]));
}

function numbersIn(lines: readonly Line[], name: 'amount' | 'at', mark: 'point' | 'comma' | undefined): number[] {
  const cells = lines.map((line) => ({ row: line.row, cell: line[name] }));
  if (name === 'amount') return settledAmounts(cells, name, mark, MARK_SETTING).map(Number);
  // It is never above 1, so either mark is the decimal one.
  return cells.map(({ cell }) => (cell === '' ? 0.5 : Number(shown(cell).replace(',', '.'))));
}

/** Amounts that are typed by hand, and may not be what they seem. */
function doubtsAbout(rows: readonly InputRow[], lines: readonly Line[], marked: boolean): string[] {
  const largest = rows.reduce((most, { amount }) => Math.max(most, Math.abs(amount)), 0);
  const [tiny, rounded] = [
    (cell: string): boolean => !marked && largest >= 1e6 && /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/.test(cell),
    (cell: string): boolean => /^-?\d([.,]\d{0,5})?e\+?(09|[1-9]\d)$/i.test(cell),
  ].map((isSo) => lines.find(({ amount }, at) => isSo(amount) && !isVectorRow(rows[at])));
  const small = tiny && Math.abs(rows[lines.indexOf(tiny)].amount) < 1000;
  return [
    ...(small ? [`row ${tiny.row} has ${tiny.amount}, which is read as less than a thousand.`] : []),
    ...(rounded ? [`row ${rounded.row} has ${rounded.amount}, so it may have lost digits.`] : []),
  ];
}

/** One file's rows for the periods from `first` to `last`. Where the path names a period, that is `own`. */
async function rowsIn(sources: Sources, file: string, own: number, first: number, last: number): Promise<InputRow[]> {
  const { settings, warnings } = sources;
  const { bytes, path, sheet } = await sources.readInputs(file);
  const isOwn = file !== settings.inputs.file;
  const read = await refusedAs(`${file} cannot be used as IFRS 17 inputs.`, async () => {
    const sheets = await sheetsOf(bytes, path, sheet, LIMITS.cashFlowRows);
    if (sheet && !sheets[0].name) throw new InputError('It is not a workbook, so it has no sheet.');
    const found = inOneSheet(sheets, ({ grid, name }) => linesOf(grid, name), 'ifrs17.inputs.sheet');
    if (!found)
      throw new InputError('It needs columns headed period, group, kind, issued, type, month, at and amount.');
    if (!found.hasPeriod && !isOwn)
      throw new InputError('It needs a column headed period, unless its path has {period} in it.');
    if (found.unread.length > 0) warnings.add(`These columns of ${file} are not read: ${listed(found.unread)}.`);
    const periods = monthsIn(found.lines, 'period', last, 20);
    const periodOf = ({ period, row }: Line): number => {
      const month = periods.get(period) ?? (found.hasPeriod ? undefined : own);
      if (month === undefined) throw new InputError(`Row ${row} has no period. Fill it in, or remove the row.`);
      if (isOwn && month !== own)
        throw new InputError(`Row ${row} is for ${monthName(month)}, and the file for ${monthName(own)}.`);
      return month;
    };
    const lines = found.lines.filter((line) => periodOf(line) >= first && periodOf(line) <= last);
    const earliest = lines.reduce((least, line) => Math.min(least, periodOf(line)), last);
    const [issued, months] = [monthsIn(lines, 'issued', last, 20), monthsIn(lines, 'month', earliest, 98)];
    const [amounts, times] = [
      numbersIn(lines, 'amount', settings.inputs.decimal_mark),
      numbersIn(lines, 'at', undefined),
    ];
    return { lines, periodOf, issued, months, amounts, times };
  });

  const subjects = new Map(
    [...new Set(read.lines.map(({ group }) => group))].map((name) => [name, subjectIn(shown(name), settings)]),
  );
  const kinds = Object.keys(KINDS) as Kind[];
  const rows = read.lines.map((line, place): InputRow => {
    const where = { file, row: line.row };
    const among = <Word extends string>(name: Name, words: readonly Word[]): Word =>
      wordAmong(line[name], words) ??
      refuseRow(where, `the ${name} ${quoted(shown(line[name]))} is not known here. ${suggestion(line[name], words)}`);
    const kind = among('kind', kinds);
    const subject = subjects.get(line.group) ?? '';
    if (typeof subject === 'string') return refuseRow(where, subject);
    const written = shown(line.period);
    const row = {
      ...where,
      ...subject,
      period: read.periodOf(line),
      since: /^\d{4}(-Q\d)?$/i.test(written) ? monthsNamed(written)?.[0] : undefined,
      kind,
      type: among('type', KINDS[kind]),
      issued: read.issued.get(line.issued),
      month: read.months.get(line.month),
      at: read.times[place],
      amount: read.amounts[place],
      isStandIn: squashed(line.source).startsWith(STAND_IN),
    };
    const sign = /[^\d.,-]/.test(line.amount) ? readAmount(line.amount).sign : '';
    if (row.currency && !signFits(sign, row.currency))
      refuseRow(where, `the amount is marked ${sign}, but is in ${row.currency}.`);
    const fault = Math.abs(row.amount) < LARGEST ? faultIn(row, settings) : 'the amount is too large.';
    return fault ? refuseRow(where, fault) : row;
  });
  for (const doubt of doubtsAbout(rows, read.lines, settings.inputs.decimal_mark !== undefined))
    warnings.add(`In ${file}, ${doubt}`);
  return rows;
}

/** The rows of the periods from `first` to `last`, from whichever files exist. */
export async function inputRows(sources: Sources, first: number, last: number): Promise<InputRow[]> {
  const all: InputRow[][] = [];
  for (const [file, own] of sources.inputNames(first, last)) all.push(await rowsIn(sources, file, own, first, last));
  return all.flat();
}
