import type { Assumptions } from '../basis/assumptions.js';
import { LINES } from '../basis/assumptions.js';
import { lineName } from '../basis/lines.js';
import type { ReserveKey } from '../basis/reserve-kinds.js';
import { monthsOf, PERIODS } from '../basis/tables/period-figures.js';
import { inOneSheet, refusedAs, sheetsOf } from '../basis/tables/rate-file.js';
import { forPeriod, type Period } from '../calendar/period.js';
import { InputError } from '../errors.js';
import { readAmount, signFits } from '../files/forms/amounts.js';
import { isNil, squashed } from '../files/forms/form.js';
import { settledAmounts } from '../files/forms/settled.js';
import { type Grid, refuseOversized, refuseWider, shown } from '../files/grid.js';
import { LIMITS } from '../files/limits.js';
import { decimalsOf, fixed, Money, sumOf } from '../money/money.js';
import { isScaledTitle } from '../portfolio/header/amount-units.js';
import { currencyCodeIn } from '../portfolio/key-values.js';
import type { Configuration } from './configuration.js';
import { PeriodFiles } from './period-files.js';
import type { FigureFile } from './schema.js';

/** An amount that is set outside the model. */
export interface Adjustment extends ReserveKey, Readonly<Record<'currency' | 'reason' | 'gross' | 'ceded', string>> {}

export interface Adjustments {
  readonly lines: readonly Adjustment[];
  readonly warnings: readonly string[];
}

const HEADINGS = {
  kind: ['kind', 'type', 'jenis', 'jeniscadangan'],
  line: ['line', 'lineofbusiness', 'lini', 'liniusaha'],
  currency: ['currency', 'currencycode', 'ccy', 'matauang', 'valuta'],
  amount: ['amount', 'gross', 'jumlah', 'nilai', 'bruto'],
  ceded: ['ceded', 'cededamount', 'reasuransi'],
  reason: ['reason', 'alasan', 'keterangan'],
  period: PERIODS,
};
type Name = keyof typeof HEADINGS;
type Row = Partial<Record<Name, string>> & { readonly row: number };

const REQUIRED: readonly Name[] = ['kind', 'line', 'amount', 'reason'];
const LARGEST = '1e24';

const nameOf = (heading: string): Name | undefined =>
  (Object.keys(HEADINGS) as Name[]).find((name) => HEADINGS[name].includes(squashed(heading)));

/** The rows under the headings, or undefined if the sheet has no such headings. */
function rowsOf(grid: Grid, sheet = ''): { rows: Row[]; unread: string[] } | undefined {
  const at = grid
    .slice(0, LIMITS.titleRows)
    .findIndex(({ cells }) => REQUIRED.every((name) => cells.map(nameOf).includes(name)));
  if (at < 0) return undefined;
  refuseOversized(grid);
  const scaled = [sheet, ...grid.slice(0, at).flatMap(({ cells }) => cells)].find((cell) => isScaledTitle(cell));
  if (scaled) throw new InputError(`"${scaled}" suggests that amounts are not in whole units. Give them in full.`);
  const headings = grid[at].cells;
  const names = headings.map(nameOf);
  const twice = names.find((name, place) => name && names.indexOf(name) < place);
  if (twice) throw new InputError(`Two columns could each be the ${twice}. Keep one.`);
  const width = headings.findLastIndex(Boolean) + 1;
  const rows = grid.slice(at + 1).map(({ row, cells }): Row => {
    refuseWider({ row, cells }, width, 'any text or figure');
    return { row, ...Object.fromEntries(names.flatMap((name, place) => (name ? [[name, cells[place] ?? '']] : []))) };
  });
  return { rows, unread: headings.filter((heading, place) => heading && !names[place]) };
}

function adjustmentOf(
  row: Row,
  [gross, ceded]: readonly string[],
  { currency: usual, decimals }: Assumptions,
): Adjustment {
  const refuse = (fault: string): never => {
    throw new InputError(`Row ${row.row} ${fault}`);
  };
  const [name, reason, written] = [row.kind, row.reason, row.line].map(shown);
  if (isNil(name)) refuse('has no kind. Say what it is, such as catastrophe.');
  if (isNil(reason) || !/\p{L}/u.test(reason)) refuse('has no reason. Every adjustment needs one, in words.');
  const line = isNil(written)
    ? ''
    : (lineName.safeParse(written.replace(/^(whole|unit)[ -]/i, '$1_')).data ??
      refuse(`has the line "${written}". Write one of ${LINES.join(', ')}, or leave it blank.`));
  const currency = currencyCodeIn(row.currency ?? '') || usual || '';
  if (!/^[A-Z]{3}$/.test(currency)) refuse('needs a currency, as a three-letter code such as IDR.');
  const other = [row.amount, row.ceded]
    .map((cell = '') => readAmount(cell).sign)
    .find((sign) => !signFits(sign, currency));
  if (other) refuse(`has an amount marked ${other}, but is in ${currency}.`);
  if (new Money(gross).abs().gte(LARGEST)) refuse('has an amount that is too large.');
  if (new Money(ceded).abs().gt(new Money(gross).abs()) || new Money(ceded).times(gross).lt(0))
    refuse('cedes what is not a part of its amount.');
  const places = decimalsOf(decimals, currency);
  return {
    currency,
    kind: 'adjustments',
    line,
    name,
    reason,
    gross: fixed(gross, places),
    ceded: fixed(ceded, places),
  };
}

/** The rows are typed by hand, so the mark of one cannot show that another's 500.000 is five hundred. */
function amountsOf(rows: readonly Row[], mark: 'point' | 'comma' | undefined): string[] {
  const setting = 'adjustments: { file: …, decimal_mark: point } or comma';
  const cells = rows.flatMap(({ row, amount = '', ceded }) => [amount, ceded || '0'].map((cell) => ({ row, cell })));
  const amounts = settledAmounts(cells, 'amount', mark, setting);
  for (const [at, cell] of cells.entries())
    if (Math.abs(Number(amounts[at])) < 1000) settledAmounts([cell], 'amount', mark, setting);
  return amounts;
}

/** A month, its quarter and its year end on one day, and the rows of each would all count. */
function refuseMixedPeriods(rows: readonly Row[]): void {
  const kindOf = ({ period = '' }: Row): number => [/^\d{4}$/, /q/i].findIndex((form) => form.test(shown(period)));
  const other = rows.find((row) => kindOf(row) !== kindOf(rows[0]));
  if (other)
    throw new InputError(
      `It has rows for both ${shown(rows[0].period)} and ${shown(other.period)}, which end on one day. Keep one.`,
    );
}

/** "Total and permanent disability" is no total, so one with more words must also be the sum of the rows above it. */
function refuseTotals(lines: readonly Adjustment[], rows: readonly Row[]): void {
  const at = lines.findIndex(({ name = '', currency, gross }, place) => {
    const rest = /^(?:grand |sub ?)?(?:total|jumlah)\b(.*)/i.exec(name)?.[1];
    const above = lines.slice(0, place).flatMap((line) => (line.currency === currency ? line.gross : []));
    return rest === '' || (rest !== undefined && above.some((_, from) => sumOf(above.slice(from)).eq(gross)));
  });
  if (at >= 0) throw new InputError(`Row ${rows[at].row} is a total, which would count twice. Remove it.`);
}

function doubtsOf({ name, gross, ceded }: Adjustment, { amount = '' }: Row): string[] {
  const part = Math.abs(Number(ceded));
  return [
    ...(part > 0 && part <= 100 && 1000 * part < Math.abs(Number(gross))
      ? [`The adjustment "${name}" cedes ${ceded} of ${gross}. Give ceded as an amount, and not as a share.`]
      : []),
    ...(/\de[+-]?\d/i.test(amount)
      ? [`The adjustment "${name}" is written ${shown(amount)}, so it may have lost digits.`]
      : []),
  ];
}

async function parse(
  { bytes, path, sheet }: Awaited<ReturnType<PeriodFiles['read']>>,
  mark: 'point' | 'comma' | undefined,
  period: Period,
  assumptions: Assumptions,
): Promise<Adjustments> {
  const found = inOneSheet(await sheetsOf(bytes, path, sheet), ({ grid, name }) => rowsOf(grid, name));
  if (!found) throw new InputError('It needs columns headed kind, line, currency, amount and reason.');
  const { rows, unread } = found;
  const [amounts, months] = [amountsOf(rows, mark), monthsOf(rows, period)];
  const own = rows.filter((_, at) => months[at] === period.name);
  refuseMixedPeriods(own);
  const lines = rows.flatMap((row, at) =>
    months[at] === period.name ? adjustmentOf(row, amounts.slice(2 * at, 2 * at + 2), assumptions) : [],
  );
  refuseTotals(lines, own);
  const repeated = lines.find(
    (line, at) => lines.findIndex((other) => JSON.stringify(other) === JSON.stringify(line)) < at,
  );
  const warnings = [
    ...lines.flatMap((line, at) => doubtsOf(line, own[at])),
    ...(unread.length > 0 ? [`These columns of the adjustments are not read: ${unread.join(', ')}.`] : []),
    ...(rows.length > 0 && lines.length === 0
      ? [`The adjustments have no row for ${period.name}, so none is held.`]
      : []),
    ...(repeated
      ? [`The adjustment "${repeated.name}" stands twice with the same amount and reason, and both count.`]
      : []),
  ];
  return { lines, warnings };
}

/** A period's adjustments, which the configuration must name. Their file joins `files`. */
export async function adjustmentsOf(
  configuration: Configuration,
  period: Period,
  files = new PeriodFiles(configuration),
): Promise<Adjustments> {
  const setting = configuration.settings.adjustments as FigureFile;
  const stated: Exclude<FigureFile, string> = typeof setting === 'string' ? { file: setting } : setting;
  const read = await files.read('adjustments file', forPeriod(stated.file, period), stated.sheet);
  return refusedAs(`${read.path} cannot be used as adjustments.`, () =>
    parse(read, stated.decimal_mark, period, configuration.assumptions),
  );
}
