import { join } from 'node:path';
import type { Assumptions } from '../basis/assumptions.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../files/limits.js';
import { encodingOf, gunzip, isGzip, transcode } from '../files/text/plain-text.js';
import { DELIMITERS } from '../files/text/row-scanner.js';
import { type Chunk, type Place, TextFile } from '../files/text/text-file.js';
import { isWorkbook } from '../files/workbook/signature.js';
import { Row } from './fields/row.js';
import { findHeader } from './header/find-header.js';
import { groupColumns, mapColumns } from './header/map-columns.js';
import { configuredForms, type Layout, type ReadingSettings } from './layout.js';
import type { SheetText } from './sheet-text.js';
import { findTotalRow, type TotalRow } from './total-row.js';

/** For commands that read a portfolio on their own thread. */
export const READ_CHUNK_BYTES = 1 << 20;

/** What kind of file it turned out to be. */
export interface FileFacts {
  format: 'text' | 'xlsx';
  gzip?: true;
  encoding?: string;
  delimiter?: string;
  sheet?: string;
  header_row?: number;
}

/** A portfolio whose header has been understood, ready to be cut into chunks. */
export class Portfolio {
  readonly totalRow: TotalRow | undefined;
  /** The offset after the last row of data. */
  readonly end: number;

  constructor(
    private readonly file: TextFile,
    readonly layout: Layout,
    readonly firstRow: Place,
    readonly facts: FileFacts,
    readonly warnings: readonly string[],
  ) {
    this.totalRow = findTotalRow(file, layout, firstRow.offset);
    this.end = this.totalRow?.offset ?? file.size;
  }

  chunks(chunkBytes: number, from: Place = this.firstRow): Generator<Chunk> {
    return this.file.chunks(from, this.end, chunkBytes, new Row(this.layout));
  }

  /** From the length of the first rows. No real row is shorter than 25 bytes. */
  likelyRows(): number {
    const [{ bytes, start, next }] = this.chunks(64 * 1024);
    return this.end / Math.max(25, bytes.length / (next.line - start.line));
  }

  isEmpty(): boolean {
    const row = new Row(this.layout);
    for (const { bytes } of this.chunks(16_384)) if (row.load(bytes).nextFilled()) return false;
    return true;
  }

  close(): void {
    this.file.close();
  }
}

/** A file that is not already UTF-8 text is turned into that, in the `scratch` folder. */
export async function openPortfolio(
  original: string,
  scratch: string,
  settings: ReadingSettings,
  assumptions: Assumptions,
): Promise<Portfolio> {
  let path = original;
  let file = new TextFile(path);
  const convert = async <Result>(name: string, write: (target: string) => Promise<Result>): Promise<Result> => {
    const result = await write(join(scratch, name));
    file.close();
    path = join(scratch, name);
    file = new TextFile(path);
    return result;
  };
  try {
    const facts: FileFacts = { format: 'text' };
    if (isGzip(file.read(0, 2))) {
      facts.gzip = true;
      await convert('unpacked', (target) => gunzip(path, target));
    }
    let sheet: SheetText | undefined;
    if (isWorkbook(file.read(0, 4096), 'The portfolio')) {
      const { writeSheetText } = await import('./sheet-text.js');
      sheet = await convert('sheet.txt', (target) => writeSheetText(path, settings, target));
      Object.assign(facts, { format: 'xlsx', sheet: sheet.sheet });
    } else {
      const encoding = settings.encoding ?? encodingOf(file);
      facts.encoding = encoding;
      if (encoding !== 'utf-8') await convert('utf-8.txt', (target) => transcode(path, encoding, target));
    }

    const { line, firstRow, titles, known, ...shape } = findHeader(
      file.read(0, 2 * LIMITS.rowBytes),
      settings,
      sheet?.delimiter,
    );
    const delimiter = String.fromCharCode(shape.delimiter);
    if (!sheet) facts.delimiter = Object.keys(DELIMITERS).find((name) => DELIMITERS[name] === delimiter) ?? delimiter;
    facts.header_row = line;
    const { columns, warnings } = mapColumns(shape.headers, titles, settings, assumptions);
    const merge = Object.values(columns)
      .map((index) => sheet?.merges.get(index))
      .find((each) => each && each.top > line);
    if (merge) {
      throw new InputError(
        `The cells ${merge.range} are merged, so only the first row has a value. Unmerge and fill them.`,
      );
    }
    const layout: Layout = {
      ...shape,
      celled: sheet !== undefined,
      serialsFrom: sheet?.serialsFrom ?? 1900,
      amountUnit: settings.amount_unit ?? 1,
      columns,
      groups: groupColumns(shape.headers, columns, assumptions.groupBy),
      values: settings.values ?? {},
      defaults: settings.defaults ?? {},
      forms: configuredForms(settings),
      surveyed: false,
    };
    const portfolio = new Portfolio(file, layout, firstRow, facts, warnings);
    if (portfolio.isEmpty()) throw new InputError('The portfolio is empty: it has a header and no policies.');
    return portfolio;
  } catch (error) {
    file.close();
    throw error;
  }
}
