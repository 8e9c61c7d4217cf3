import { isNil, TYPED_NUMBER } from '../../files/forms/form.js';
import { RowScanner } from '../../files/text/row-scanner.js';
import type { Header } from './find-header.js';

const ROWS = 200;

/** The first rows of a portfolio, to judge what its columns hold. They are read only if something asks. */
export class FirstRows {
  private rows: string[][] | undefined;

  constructor(
    private readonly head: Buffer,
    private readonly header: Header,
  ) {}

  /** The trimmed cells of each row that has the header's shape. */
  all(): readonly (readonly string[])[] {
    if (this.rows) return this.rows;
    const { delimiter, headers, mostFields, firstRow } = this.header;
    const scanner = new RowScanner(delimiter, mostFields).load(this.head.subarray(firstRow.offset));
    this.rows = [];
    for (let count = 0; count < ROWS && scanner.next(); count++) {
      if (scanner.blankFrom(0) || !scanner.blankFrom(headers.length)) continue;
      const cells = headers.map((_, at) =>
        at < scanner.fieldCount ? scanner.text(at).replace(TYPED_NUMBER, '').trim() : '',
      );
      // A total row, or a note, fills few of its cells.
      if (cells.filter(Boolean).length > 2) this.rows.push(cells);
    }
    return this.rows;
  }

  /** One column's cells, but for the blank ones. */
  filled(index: number | undefined): string[] {
    return this.all().flatMap((cells) => (isNil(cells[index ?? -1] ?? '') ? [] : cells[index ?? -1]));
  }
}
