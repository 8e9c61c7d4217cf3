import { sumOf } from '../money/money.js';
import type { ProductMovement } from '../valuation/summary/summary.js';
import type { Sheet } from './layout/sheet.js';
import type { PlacedTable, TableColumn } from './layout/table.js';
import type { Report } from './report.js';

/** A row of a statement that runs from opening to closing: its label, and the lines of the movement that it adds up. */
export type StatementLine = readonly [label: string, ...lines: string[]];

export interface StatementColumn {
  readonly heading: string;
  readonly key: string;
  readonly products: readonly Partial<ProductMovement>[];
  /** Reserve lines may also name `new.<line>`, a part of new business, or `basis.<step>`. */
  readonly part: 'reserve' | 'policies' | 'sum_assured' | 'policies_represented' | 'amount_in_force';
}

function amountOf(movement: Partial<ProductMovement>, part: StatementColumn['part'], line: string): string | undefined {
  const [name, within] = line.split('.').reverse();
  const lines: Partial<Record<string, string>> | undefined =
    within === 'new' ? movement.new_business : within === 'basis' ? movement.change_of_basis : movement[part];
  return lines?.[name];
}

/** Undefined where the year is the period itself. */
export function yearHeading({ say, run }: Report, from = run.summary.year_to_date?.from): string | undefined {
  const { period, period_kind, previous_run } = run.manifest;
  if (!from) return undefined;
  if (from !== `${Number(period.slice(0, 4)) - 1}-12-31`) {
    const isPeriod = run.summary.year_to_date?.from === previous_run?.valuation_date;
    return isPeriod ? undefined : `${say('Since', 'Sejak')} ${from}`;
  }
  return period_kind === 'annual' && from === previous_run?.valuation_date
    ? undefined
    : say('Year to date', 'Tahun berjalan');
}

/** The period's columns of one currency, then the same for the year to date. */
export function withYear(report: Report, currency: string, ...columns: StatementColumn[]): StatementColumn[] {
  const heading = yearHeading(report);
  const products = report.run.summary.year_to_date?.movement.filter((own) => own.currency === currency) ?? [];
  if (!heading) return columns;
  const ofYear = columns.map((own) => ({
    ...own,
    key: '',
    products,
    heading: columns.length > 1 ? `${heading}: ${own.heading.toLowerCase()}` : heading,
  }));
  return [
    ...columns.map((own) => (columns.length > 1 ? own : { ...own, heading: report.say('This period', 'Periode ini') })),
    ...ofYear,
  ];
}

/** The closing figure is the table's total, so it is a formula over the lines above it. */
export function addStatement(
  report: Report,
  sheet: Sheet,
  currency: string,
  lines: readonly StatementLine[],
  columns: readonly StatementColumn[],
  closing: string,
): PlacedTable {
  type Row = { currency: string; line: StatementLine };
  const figures = columns.map(({ heading, key, products, part }): TableColumn<Row> => {
    const amounts = ({ line: [, ...names] }: Row): string[] =>
      products.flatMap((product) => names.map((name) => amountOf(product, part, name) ?? '0'));
    return part === 'policies' || part === 'policies_represented'
      ? { heading, key, count: (row) => sumOf(amounts(row)).toNumber() }
      : { heading, key, money: (row) => report.total(currency, amounts(row)) };
  });
  const rows = lines.map((line) => ({ currency, line }));
  return report.table(sheet, [{ heading: '', text: ({ line }: Row) => line[0] }, ...figures], rows, {
    totalLabel: closing,
  });
}

export function byCurrency({ run }: Report): [string, ProductMovement[]][] {
  const movement = run.summary.movement ?? [];
  return [...new Set(movement.map(({ currency }) => currency))].map((currency) => [
    currency,
    movement.filter((each) => each.currency === currency),
  ]);
}

export function noPreviousRun({ say, run }: Report, sheet: Sheet): Sheet {
  if (run.manifest.reading.numbered_rows) {
    sheet.paragraph(
      say(
        'There is no movement analysis, because the rows are numbered in place of ids.',
        'Tidak ada analisis mutasi, karena baris diberi nomor sebagai pengganti nomor polis.',
      ),
    );
    return sheet;
  }
  sheet.paragraph(
    say(
      'There is no previous run to explain the movement from. Close the previous period into the same folder, or name a run with --previous.',
      'Tidak ada proses periode sebelumnya sebagai dasar mutasi. Tutup periode sebelumnya di folder yang sama, atau sebutkan dengan --previous.',
    ),
  );
  return sheet;
}
