import { inOneSheet, readSmallFile, refusedAs, type Sheet, sheetsOf } from '../../basis/tables/rate-file.js';
import { InputError } from '../../errors.js';
import { readAmount } from '../../files/forms/amounts.js';
import { settledAmounts } from '../../files/forms/settled.js';
import { refuseOversized, shown } from '../../files/grid.js';
import { isScaled } from '../../portfolio/header/amount-units.js';
import { type Entries, entriesIn, isBlank } from './layouts.js';
import { type Cell, type Shaped, shaped } from './shape.js';

export interface TriangleReading {
  readonly sheet?: string;
  /** Neither need be stated for amounts that are plainly cumulative. */
  readonly incremental?: boolean;
  readonly cumulative?: boolean;
  readonly decimalMark?: 'point' | 'comma';
  /** The heading of the amounts, in a file of rows. */
  readonly amount?: string;
}

const LARGEST = 1e21;

function cellsOf({ entries }: Entries, { decimalMark }: TriangleReading): Cell[] {
  const filled = entries.filter(({ amount }) => !isBlank(amount));
  const signs = new Set(
    filled.map(({ amount }) => readAmount(amount).sign.toUpperCase().replace('.', '')).filter(Boolean),
  );
  if (signs.size > 1) throw new InputError(`Its amounts are marked ${[...signs].join(' and ')}. Keep one currency.`);
  const written = filled.map(({ row, amount }) => ({ row, cell: amount }));
  const amounts = settledAmounts(written, 'amount', decimalMark, '--decimal-mark point or comma').map(Number);
  const vast = filled.find((_, at) => Math.abs(amounts[at]) >= LARGEST);
  if (vast) throw new InputError(`Row ${vast.row}: the amount ${shown(vast.amount)} is too large.`);
  const figures = new Map(filled.map((entry, at) => [entry, amounts[at]]));
  return entries.map((entry) => ({ ...entry, figure: figures.get(entry) }));
}

/** Amounts of each period, taken as cumulative, would give a reserve far too low; and the reverse, one far too high. */
function fallsAmong(cells: readonly Cell[], layout: Entries['layout']): { falls: number; steps: number } {
  const distinct = new Map(cells.toReversed().map((cell) => [`${cell.origin} ${cell.development}`, cell]));
  const { triangle } = shaped(
    [...distinct.values()].reverse().map((cell) => ({ ...cell, figure: cell.figure && Math.abs(cell.figure) })),
    layout,
    true,
  );
  const written = triangle.map((row) => row.map((amount, j) => amount - (row[j - 1] ?? 0)));
  const ratios = written.flatMap((row) => row.slice(1).flatMap((amount, j) => (row[j] > 0 ? amount / row[j] : [])));
  return { falls: ratios.filter((ratio) => ratio < 1 - 1e-12).length, steps: ratios.length };
}

async function parse(path: string, reading: TriangleReading): Promise<Shaped> {
  const sheets = await sheetsOf(readSmallFile('triangle', path), path, reading.sheet);
  if (reading.sheet && !sheets[0].name) throw new InputError('It is not a workbook, so it has no sheet.');
  const read = ({ grid }: Sheet): Entries | undefined => {
    refuseOversized(grid);
    return entriesIn(grid, reading.amount);
  };
  const entries = inOneSheet(sheets, read, '--sheet');
  if (!entries) {
    throw new InputError(
      'It needs a row of developments, such as origin,1,2,3, above a row of amounts for each origin; or columns headed origin, development and amount.',
    );
  }
  const cells = cellsOf(entries, reading);
  const { incremental = false, cumulative } = reading;
  const { falls, steps } = fallsAmong(cells, entries.layout);
  const saysIncremental = entries.headings.some((text) => /in[ck]rement/i.test(text));
  if (!incremental && !cumulative && (saysIncremental || 2 * falls > steps)) {
    const sign = saysIncremental ? 'It says that it is incremental' : `Its amounts fall in ${falls} of ${steps} steps`;
    throw new InputError(
      `${sign}. Give --incremental if each is one period's amount, or --cumulative if it is the total so far.`,
    );
  }
  const result = shaped(cells, entries.layout, incremental);
  const unit = entries.headings.find((text) => /\p{L}/u.test(text) && isScaled(text));
  const warnings = [
    ...entries.warnings,
    ...result.warnings,
    ...(unit ? [`The results are in the file's own unit: "${unit}".`] : []),
    ...(!incremental && falls > 0
      ? [`The amounts fall in ${falls} of ${steps} steps. Check that they are cumulative.`]
      : []),
    ...(incremental && falls === 0 && steps > 2 ? ['The amounts never fall, so they may be cumulative already.'] : []),
  ];
  return { ...result, warnings };
}

/** A triangle from a CSV or Excel file, made cumulative. */
export function readTriangle(path: string, reading: TriangleReading = {}): Promise<Shaped> {
  return refusedAs(`${path} cannot be used as a triangle.`, () => parse(path, reading));
}
