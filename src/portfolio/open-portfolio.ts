import type { Assumptions } from '../basis/assumptions.js';
import { readHeader } from './header.js';
import type { Layout } from './layout.js';
import { RowScanner } from './text/row-scanner.js';
import { type Chunk, type Place, TextFile } from './text/text-file.js';

/** A portfolio whose header has been understood, ready to be cut into chunks. */
export class Portfolio {
  constructor(
    private readonly file: TextFile,
    readonly layout: Layout,
    readonly firstRow: Place,
    /** The offset after the last row of data. */
    readonly end: number,
  ) {}

  chunks(chunkBytes: number, from: Place = this.firstRow): Generator<Chunk> {
    const scanner = new RowScanner(this.layout.delimiter, this.layout.headers.length);
    return this.file.chunks(from, this.end, chunkBytes, scanner);
  }

  close(): void {
    this.file.close();
  }
}

export function openPortfolio(path: string, assumptions: Assumptions): Portfolio {
  const file = new TextFile(path);
  try {
    const { layout, firstRow } = readHeader(file, assumptions);
    return new Portfolio(file, layout, firstRow, file.size);
  } catch (error) {
    file.close();
    throw error;
  }
}
