import { RunFailure } from '../../errors.js';
import type { Layout } from '../../portfolio/layout.js';
import { type Book, loadedChunks } from '../../portfolio/loaded-chunks.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';
import { readCount } from '../../portfolio/read-amounts.js';
import { readResultCsv } from '../../record/result-csv.js';
import { type Figure, figureIn } from './figures.js';

/** A row of the portfolio, and what this run made of it. */
export interface OurRow {
  readonly row: number;
  readonly id: string;
  readonly coverage: string;
  readonly product: string;
  /** Empty if it could not be read. */
  readonly currency: string;
  /** The policies that the row stands for; absent if that is 1. */
  readonly count?: number;
  readonly valued?: { readonly basis: string; readonly duration: number; readonly reserve: string };
  readonly unvalued?: { readonly as: 'excluded' | 'rejected'; readonly code: string };
  /** From the portfolio's own column. */
  readonly figure?: Figure;
}

export type ResultPaths = Readonly<Record<'policies' | 'excluded' | 'rejects', string>>;

/** One of the run's CSV files, a row at a time. */
class Cursor {
  private readonly batches: AsyncGenerator<Record<string, string>[]>;
  private rows: Record<string, string>[] = [];
  private at = 0;
  private done = false;

  constructor(path: string, columns: readonly string[]) {
    this.batches = readResultCsv(path, columns);
  }

  get isDry(): boolean {
    return this.at === this.rows.length && !this.done;
  }

  async fill(): Promise<void> {
    while (this.isDry) {
      const { done = false, value = [] } = await this.batches.next();
      [this.done, this.rows, this.at] = [done, value, 0];
    }
  }

  /** The next row, if it has this value. */
  takeIf(column: string, value: string): Record<string, string> | undefined {
    return this.rows[this.at]?.[column] === value ? this.rows[this.at++] : undefined;
  }

  async close(): Promise<void> {
    await this.batches.return(undefined);
  }
}

/** Walks the portfolio beside the three files that say what became of its rows. */
export async function* ourRows(
  book: Book,
  layout: Layout,
  paths: ResultPaths,
  withFigures: boolean,
): AsyncGenerator<OurRow[]> {
  const reader = new PolicyReader(book.assumptions, layout, book.valuationDate);
  const { fields } = reader;
  const policies = new Cursor(paths.policies, ['policy_id', 'product', 'basis', 'duration', 'reserve']);
  const [excluded, rejects] = [paths.excluded, paths.rejects].map((path) => new Cursor(path, ['row', 'code']));
  const cursors = [policies, excluded, rejects];
  const headed = fields.reported_reserve.headed;

  function figure(isDamaged: boolean): Figure | undefined {
    if (isDamaged) return { problem: 'The row or its count is damaged.' };
    const read = figureIn(fields.reported_reserve, layout.amountUnits.reported_reserve);
    return headed && read && 'amount' in read ? { ...read, sign: read.sign ?? headed } : read;
  }

  function current(): OurRow {
    const { line } = reader.row;
    const id = fields.policy_id.toString();
    const left = excluded.takeIf('row', String(line));
    const lost = left ?? rejects.takeIf('row', String(line));
    const result = lost ? undefined : policies.takeIf('policy_id', id);
    if (!lost && !result) throw new RunFailure(`Row ${line} of the portfolio does not match its row in policies.csv.`);
    const count = reader.damage ?? readCount(fields);
    return {
      row: line,
      id,
      coverage: fields.coverage.toString(),
      product: result?.product ?? (reader.damage ? '' : fields.product.written().trim()),
      currency: reader.currency?.code ?? '',
      count: typeof count === 'number' && count !== 1 ? count : undefined,
      valued: result && { basis: result.basis, duration: Number(result.duration), reserve: result.reserve },
      unvalued: lost && { as: left ? 'excluded' : 'rejected', code: lost.code },
      figure: withFigures ? figure(typeof count !== 'number') : undefined,
    };
  }

  try {
    for await (const _ of loadedChunks(book, reader.row)) {
      const rows: OurRow[] = [];
      while (reader.next()) {
        for (const cursor of cursors) if (cursor.isDry) await cursor.fill();
        rows.push(current());
      }
      yield rows;
    }
  } finally {
    for (const cursor of cursors) await cursor.close();
  }
}
