import { columnName } from '../../files/workbook/column-name.js';
import { decimalsOf, withThousands } from '../../money/money.js';
import { readResultCsv } from '../../record/result-csv.js';
import { type Cell, EMPTY, nearestMoney, passesExcel, text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import type { Report, Say } from '../report.js';
import { extraNames } from './components.js';

type CsvRow = Record<string, string>;

const EXCEL_ROWS = 1_048_576;
const TEXT_COLUMNS = 5;

function headings(say: Say): Record<string, string> {
  return {
    policy_id: say('Policy', 'Polis'),
    coverage: say('Coverage', 'Manfaat'),
    product: say('Product', 'Produk'),
    basis: 'Basis',
    currency: say('Currency', 'Mata uang'),
    sum_assured: say('Sum assured', 'Uang pertanggungan'),
    duration: say('Duration', 'Durasi'),
    net_premium: say('Net premium', 'Premi neto'),
    valuation_premium: say('Valuation premium', 'Premi valuasi'),
    terminal_reserve: say('Terminal reserve', 'Cadangan terminal'),
    next_terminal_reserve: say('Next terminal reserve', 'Cadangan terminal berikutnya'),
    unfloored_reserve: say('Reserve before floor', 'Cadangan sebelum batas bawah'),
    reserve: say('Reserve', 'Cadangan'),
  };
}

/** Hands out the rows of policies.csv a sheet at a time. */
class Listing {
  private readonly batches: AsyncGenerator<CsvRow[]>;
  private waiting: CsvRow[] = [];

  constructor(path: string) {
    this.batches = readResultCsv(path);
  }

  async *take(rows: number, cellsOf: (row: CsvRow) => Cell[], last: boolean): AsyncGenerator<Cell[][]> {
    for (let left = rows; left > 0; ) {
      if (this.waiting.length === 0) this.waiting = (await this.batches.next()).value;
      const batch = this.waiting.splice(0, left);
      left -= batch.length;
      yield batch.map(cellsOf);
    }
    if (last) await this.batches.return(undefined);
  }
}

/** Widths must be known before the first row is written, so they take a pass of their own. */
async function widthsOf(path: string, names: readonly string[]): Promise<{ widths: number[]; anyAsText: boolean }> {
  let anyAsText = false;
  const longest = names.map(() => 0);
  for await (const rows of readResultCsv(path)) {
    anyAsText ||= rows.some((row) => passesExcel(row.reserve));
    for (const row of rows)
      for (const [at, name] of names.entries()) longest[at] = Math.max(longest[at], row[name].length);
  }
  return { widths: longest.map((length, at) => Math.min(60, (at < TEXT_COLUMNS ? 1.2 : 1.3) * length + 2)), anyAsText };
}

export async function policySheets(report: Report, sheetRows = EXCEL_ROWS): Promise<Sheet[]> {
  const { say, run } = report;
  const { valued } = run.manifest.counts;
  const limit = run.settings.report.detail_limit;
  const [name, title] = [say('Policies', 'Polis'), say('Policy detail', 'Rincian polis')];
  if (limit !== 'all' && valued > limit) {
    const sheet = report.sheet(name, title);
    const [all, most] = [valued, limit].map((number) => report.inWords(number));
    sheet.paragraph(
      say(
        `The ${all} policies are in policies.csv, beside this workbook. It lists up to ${most}; set report.detail_limit to list more.`,
        `Seluruh ${all} polis ada di policies.csv, di samping berkas ini. Lembar ini memuat hingga ${most}; atur report.detail_limit untuk menambahnya.`,
      ),
    );
    return [sheet];
  }

  const path = run.policiesFile;
  const extras = run.summary.extras.flatMap((extra) =>
    extraNames(say)[extra] ? [[extra, extraNames(say)[extra]]] : [],
  );
  const labels: Record<string, string> = { ...headings(say), ...Object.fromEntries(extras) };
  const names = Object.keys(labels);
  const { widths, anyAsText } = await widthsOf(path, names);
  const listing = new Listing(path);
  const cellsOf = (row: CsvRow): Cell[] =>
    names.map((column, at) => {
      const value = row[column];
      if (at < TEXT_COLUMNS) return text(value);
      if (value === '') return EMPTY;
      if (column === 'duration' || column === 'policy_count') return { value: Number(value) };
      return passesExcel(value)
        ? text(withThousands(value), 'right')
        : nearestMoney(value, decimalsOf(report.decimals, row.currency));
    });
  const sheets: Sheet[] = [];
  const spans: ((column: string) => string)[] = [];
  let left = valued;
  do {
    const sheet = report.sheet(sheets.length === 0 ? name : `${name} ${sheets.length + 1}`, title);
    const header = sheet.add(
      ...names.map((column, at) => text(labels[column], at < TEXT_COLUMNS ? 'heading' : 'figureHeading')),
    );
    const rows = Math.min(left, sheetRows - header);
    left -= rows;
    sheet.frozenRow = header;
    sheet.filter = `A${header}:${columnName(names.length - 1)}${header + rows}`;
    sheet.leastWidths.push(...widths);
    sheet.more = listing.take(rows, cellsOf, left === 0);
    sheets.push(sheet);
    if (rows > 0) spans.push((column) => sheet.reference(`${column}${header + 1}:${column}${header + rows}`));
  } while (left > 0);
  for (const currency of anyAsText ? [] : report.currencies) {
    const { reserve, floor_adjustment = 0 } = run.manifest.totals[currency];
    const sums = spans.map((span) => `SUMIF(${span('E')},"${currency}",${span('M')})`);
    const figure = { reference: [...sums, floor_adjustment].join('+'), amount: reserve };
    report.ties.push({ sheet: name, currency, measure: 'reserve', figure });
  }
  return sheets;
}
