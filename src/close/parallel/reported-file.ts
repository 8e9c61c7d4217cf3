import type { Assumptions } from '../../basis/assumptions.js';
import type { ParallelSettings } from '../../configuration/parallel-schema.js';
import { InputError } from '../../errors.js';
import { COLUMN_NAMES, type Column } from '../../portfolio/columns.js';
import { saidOf } from '../../portfolio/file-kind.js';
import { headingsInWords } from '../../portfolio/header/missing-columns.js';
import { keyOf } from '../../portfolio/header/names.js';
import { type Layout, NOT_A_COLUMN, type ReadingSettings } from '../../portfolio/layout.js';
import { type Book, loadedChunks } from '../../portfolio/loaded-chunks.js';
import { openPortfolio, type Portfolio } from '../../portfolio/open-portfolio.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import { type Figure, figureIn } from './figures.js';

// The second file is read as a portfolio that has four columns at most, so it may come in any form that one may.

export interface ReportedRow {
  readonly row: number;
  readonly id: string;
  readonly coverage: string;
  /** Absent if the file does not say. */
  readonly currency?: string;
  readonly figure?: Figure;
}

const READ: readonly Column[] = ['policy_id', 'coverage', 'currency', 'reported_reserve'];
/** In a file of its own the figure may have a plainer heading, and a currency or a unit in brackets after it. */
const HEADINGS = /^(total|old)?(reserves?|cadangan(premi|teknis|lama)?|nilaicadangan|reportedreserve)(rp|idr|usd)?$/;

function readingOf({ sheet, encoding, decimal_mark, amount_unit, columns }: ParallelSettings): ReadingSettings {
  const unread = COLUMN_NAMES.filter((column) => !READ.includes(column)).map((column) => [column, NOT_A_COLUMN]);
  // What a portfolio must have is given a value that nothing reads.
  const defaults = { product: '-', issue_date: '2000-01-01', sum_assured: '0', sex: 'M', issue_age: '0' };
  return {
    sheet,
    encoding,
    decimal_mark,
    amount_unit,
    defaults,
    columns: { ...Object.fromEntries(unread), ...columns },
  };
}

/** The portfolio reader's messages, said of the second file and its settings. */
export function ofReportedFile(message: string): string {
  return saidOf(
    'file',
    'parallel_run',
    message.replace(/, or give every row one value under portfolio\.defaults.*/, '.'),
  );
}

export async function openReported(
  path: string,
  scratch: string,
  settings: ParallelSettings,
  all: Assumptions,
): Promise<Portfolio> {
  const assumptions = {
    ...all,
    bases: [],
    products: [],
    groupBy: [],
    portfolioKeys: [],
    unusedColumns: {},
    currency: all.currency ?? 'XXX',
  };
  const reading = readingOf(settings);
  const file = await openPortfolio(path, scratch, reading, assumptions);
  try {
    const { headers, columns } = file.layout;
    if ('reported_reserve' in columns) return file;
    const fitting = headers.filter((heading) => HEADINGS.test(keyOf(heading.replace(/\(.*\)/, ''))));
    if (fitting.length === 1)
      return file.readAfresh(
        { ...reading, columns: { ...reading.columns, reported_reserve: fitting[0] } },
        assumptions,
      );
    throw new InputError(
      `It needs one column headed reported_reserve or reserve, or one named under parallel_run.columns.reported_reserve. ${headingsInWords(headers)}`,
    );
  } catch (error) {
    file.close();
    throw error;
  }
}

export async function* reportedRows(book: Book, layout: Layout): AsyncGenerator<ReportedRow[]> {
  const { row, fields } = new PolicyReader(book.assumptions, layout, book.valuationDate);
  const usual = fields.reported_reserve.headed;
  for await (const _ of loadedChunks(book, row)) {
    const rows: ReportedRow[] = [];
    while (row.nextFilled()) {
      fields.policy_id.load();
      fields.coverage.load();
      const currency = row.damage() ?? (fields.currency.isFilled() ? fields.currency.read() : undefined);
      const [id, coverage] = [fields.policy_id.toString(), fields.coverage.toString()];
      if (currency instanceof Rejection)
        rows.push({ row: row.line, id, coverage, figure: { problem: currency.reason } });
      else {
        const figure = figureIn(fields.reported_reserve, layout.amountUnits.reported_reserve);
        rows.push({ row: row.line, id, coverage, currency: usual ?? currency?.code, figure });
      }
    }
    yield rows;
  }
}
