import { join } from 'node:path';
import type { Assumptions } from '../basis/assumptions.js';
import { InputError } from '../errors.js';
import { encodingOf, gunzip, isGzip, transcode } from '../files/text/plain-text.js';
import { type Chunk, type Place, TextFile } from '../files/text/text-file.js';
import { isWorkbook } from '../files/workbook/signature.js';
import { isCorrected } from '../rules.js';
import { Row } from './fields/row.js';
import type { FileKind } from './file-kind.js';
import { type FileFacts, type HeaderReading, type PortfolioText, readHeader } from './header/read-header.js';
import type { Layout, ReadingSettings } from './layout.js';
import { PORTFOLIO } from './portfolio-kind.js';
import type { Reading } from './reading.js';
import type { SheetText } from './sheet-text.js';
import { findTotalRow, type TotalRow } from './total-row.js';

/** For commands that read a portfolio on their own thread. */
export const READ_CHUNK_BYTES = 1 << 20;

/** A portfolio whose header has been understood, ready to be cut into chunks. */
export class Portfolio {
  readonly totalRow: TotalRow | undefined;
  /** The offset after the last row of data. */
  readonly end: number;
  readonly layout: Layout;
  readonly firstRow: Place;
  readonly facts: FileFacts;
  readonly warnings: readonly string[];
  readonly stated: HeaderReading['stated'];
  private readonly file: TextFile;

  constructor(
    private readonly text: PortfolioText,
    { layout, firstRow, facts, warnings, stated }: HeaderReading,
  ) {
    this.file = text.file;
    this.layout = layout;
    this.firstRow = firstRow;
    this.facts = facts;
    this.warnings = warnings;
    this.stated = stated;
    this.totalRow = findTotalRow(this.file, text.kind, layout, firstRow.offset);
    this.end = this.totalRow?.offset ?? this.file.size;
  }

  /** The same open text, with its header understood afresh. Close only one of the two. */
  readAfresh(settings: ReadingSettings, assumptions: Assumptions): Portfolio {
    return new Portfolio(this.text, readHeader(this.text, settings, assumptions));
  }

  chunks(chunkBytes: number, from: Place = this.firstRow): Generator<Chunk> {
    return this.file.chunks(from, this.end, chunkBytes, new Row(this.layout));
  }

  /** From the length of the first rows. No real row is shorter than 25 bytes. */
  likelyRows(): number {
    const [first] = this.chunks(64 * 1024);
    return first ? this.end / Math.max(25, first.bytes.length / (first.next.line - first.start.line)) : 0;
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

/**
 * A file that is not already UTF-8 text is turned into that, in the `scratch` folder.
 * With a finished run's `recorded` reading, nothing is detected: the file is read as that run read it.
 */
export async function openPortfolio(
  original: string,
  scratch: string,
  settings: ReadingSettings,
  assumptions: Assumptions,
  recorded?: Reading,
  kind: FileKind = PORTFOLIO,
): Promise<Portfolio> {
  const uncorrected = !isCorrected(assumptions.rules, 'portfolio_reading');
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
      await convert('unpacked', (target) => gunzip(path, target, uncorrected));
    }
    let sheet: SheetText | undefined;
    if (isWorkbook(file.read(0, 4096), 'The portfolio')) {
      const { writeSheetText } = await import('./sheet-text.js');
      const named = { ...settings, sheet: recorded?.sheet ?? settings.sheet };
      sheet = await convert('sheet.txt', (target) => writeSheetText(path, kind, named, target, uncorrected));
      Object.assign(facts, { format: 'xlsx', sheet: sheet.sheet });
    } else {
      const encoding = recorded?.encoding ?? settings.encoding ?? encodingOf(file);
      facts.encoding = encoding;
      if (encoding !== 'utf-8') await convert('utf-8.txt', (target) => transcode(path, encoding, target));
    }

    const text = { file, facts, sheet, kind };
    const portfolio = new Portfolio(text, readHeader(text, settings, assumptions, recorded));
    // A young company may have no claims yet.
    if (kind === PORTFOLIO && portfolio.isEmpty())
      throw new InputError('The portfolio is empty: it has a header and no policies.');
    return portfolio;
  } catch (error) {
    file.close();
    throw error;
  }
}
