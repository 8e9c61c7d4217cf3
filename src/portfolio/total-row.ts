import { readAmount } from '../files/forms/amounts.js';
import { TYPED_NUMBER } from '../files/forms/form.js';
import { scaleOf } from '../files/forms/units.js';
import type { TextFile } from '../files/text/text-file.js';
import { Money, withThousands } from '../money/money.js';
import { isCorrected } from '../rules.js';
import { isWording, lastRows, TOTAL_LABEL } from './closing-rows.js';
import type { FileKind } from './file-kind.js';
import type { Layout } from './layout.js';
import type { RejectGroup } from './outcomes.js';
import type { CheckedReading } from './reading.js';

/** The row that closes an extract with its total. */
export interface TotalRow {
  /** Where it starts: the data ends here. */
  readonly offset: number;
  readonly text: string;
  /** What stands under the amount. */
  readonly sum: string;
  /** What 1 stands for in it, if it says so. */
  readonly unit?: number;
  /** The count of rows, if it states one. */
  readonly count?: number;
}

/** Lines such as "Printed by …" may follow the total. */
const MOST_FOOTNOTES = 10;
/** As in a total of Rp 8.830 juta. */
const SCALE_WORD = /\s*(ribu|juta|jt|mil[iy]ar|thousands?|millions?|billions?)( rupiah)?$/i;

export function findTotalRow(file: TextFile, kind: FileKind, layout: Layout, dataStart: number): TotalRow | undefined {
  const corrected = isCorrected(layout.rules, 'portfolio_reading');
  let footnotes = 0;
  for (const { cells, offset } of lastRows(file, layout.delimiter, dataStart)) {
    const total = asTotal(cells, kind, layout);
    if (total) return { ...total, offset };
    const isNote = cells.filter(Boolean).length === 1 || (corrected && isWording(cells));
    if (!isNote || ++footnotes > MOST_FOOTNOTES) break;
  }
  return undefined;
}

function asTotal(
  cells: readonly string[],
  { id, amount, details }: FileKind,
  { columns, rules }: Layout,
): Omit<TotalRow, 'offset'> | undefined {
  const under = (column: keyof typeof columns): string => cells[columns[column] ?? -1] ?? '';
  const label = cells.find((cell) => TOTAL_LABEL.test(cell));
  const figures = cells.filter((cell) => /\d/.test(cell) && cell !== label);
  const short = cells.length <= (columns[amount] ?? 0);
  const sum = short ? (figures.at(-1) ?? '') : under(amount);
  const beside = cells[(columns[amount] ?? 0) + 1] ?? '';
  const scale = isCorrected(rules, 'portfolio_reading')
    ? (SCALE_WORD.exec(sum) ?? (beside.search(SCALE_WORD) === 0 ? [beside] : undefined))?.[0]
    : undefined;
  const isDetailed = details.map(under).some((cell) => cell && ![label, sum, scale].includes(cell));
  const bare = sum !== '' && !short && !under(id) && !under('product') && !under('issue_age');
  if (isDetailed || !(label || bare)) return undefined;
  const counted = /(\d[\d.,]*)\s*(polic|polis|claims?|klaim|rows?|records?|baris)/i.exec(cells.join(' '))?.[1];
  const count = counted ?? (/^\d+$/.test(under(id)) ? under(id) : undefined);
  return {
    text: cells.filter(Boolean).join(' ').replaceAll(TYPED_NUMBER, ''),
    sum: scale ? sum.replace(SCALE_WORD, '') : sum,
    unit: scale ? 10 ** (scaleOf(scale, 'amount') ?? 0) : undefined,
    count: count === undefined ? undefined : Number(count.replace(/\D/g, '')),
  };
}

/** Undefined if the row states nothing to check; otherwise how it differs from the data, or '' if it does not. */
function differenceFrom(total: TotalRow, kind: FileKind, layout: Layout, rows: number, sum: Money): string | undefined {
  if (total.count !== undefined && total.count !== rows)
    return `It counts ${total.count} ${kind.rows}, and the file has ${rows}.`;
  // Model points are weighted as they are read, so their sum is not the column's.
  if (!isAmount(total.sum) || 'policy_count' in layout.columns) return total.count === undefined ? undefined : '';
  return statesSum(total.sum, sum, total.unit ?? layout.amountUnits[kind.amount])
    ? ''
    : `The rows above it add up to ${withThousands(sum.toFixed())}.${total.unit ? ` If they are in its unit, set amount_unit to ${total.unit}.` : ''}`;
}

/** Sets the total row against the count and the sum of all the rows. One that disagrees is rejected, since rows may be missing. */
export function checkTotalRow(
  total: TotalRow,
  row: number,
  kind: FileKind,
  layout: Layout,
  rows: number,
  sum: Money,
): { reading: CheckedReading['total_row']; warnings: string[]; reject?: RejectGroup } {
  const difference = differenceFrom(total, kind, layout, rows, sum);
  const reading = { row, text: total.text, agrees: difference === undefined ? undefined : !difference };
  if (difference === undefined)
    return {
      reading,
      warnings: [`The total row (row ${row}) states no ${kind.amount.replace('_', ' ')} or count to check.`],
    };
  if (!difference) return { reading, warnings: [] };
  const reason = `The total row does not agree with the data. ${difference} Rows may be missing, or subtotals may have been counted as rows: extract the file again.`;
  const reject = { code: 'total_mismatch', column: kind.amount, count: 1, row, value: total.text, reason } as const;
  return { reading, warnings: [reason], reject };
}

const meaningsOf = (written: string): string[] =>
  Object.values(readAmount(written).meanings).filter((text) => text !== undefined);

export const isAmount = (written: string): boolean => meaningsOf(written).length > 0;

/** Whether a written total, in the file's unit, is this sum under any reading of its marks. */
export function statesSum(written: string, sum: Money, unit = 1): boolean {
  return meaningsOf(written).some((text) => {
    // To the last digit that it shows, or the fifteenth, which is the last that Excel keeps.
    const [, fraction = '', exponent = '0'] = /(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? [];
    const lastDigit = Money.max(`0.5e${Number(exponent) - fraction.length}`, new Money(text).abs().times('1e-14'));
    return sum.div(unit).minus(text).abs().lte(lastDigit);
  });
}
