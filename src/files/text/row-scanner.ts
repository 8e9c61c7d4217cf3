import { LIMITS } from '../limits.js';

export const DELIMITERS: Readonly<Record<string, string>> = { comma: ',', semicolon: ';', tab: '\t', pipe: '|' };

export const LF = 10;
export const CR = 13;
export const QUOTE = 34;
const SPACE = 32;

const UNCLOSED = -1;
const LITERAL = -2;

/** The slot of a column that the file lacks: always blank. */
export const ABSENT = LIMITS.columns + 1;

/**
 * Splits delimited bytes into rows of field offsets, without making strings.
 * The bytes must end with a line end, which is what stops the inner loop.
 */
export class RowScanner {
  readonly starts = new Int32Array(ABSENT + 1);
  readonly ends = new Int32Array(ABSENT + 1);
  bytes: Buffer = Buffer.alloc(0);
  /** Where the next row starts. */
  position = 0;
  rowStart = 0;
  fieldCount = 0;
  /** The line that the current row starts on. */
  line = 0;
  nextLine = 0;
  /** The first field of this row that opens a quote and never closes it, or −1. */
  unclosedField = -1;

  /** `width` is the header's field count, or 0 while that is unknown. */
  constructor(
    readonly delimiter: number,
    private readonly width = 0,
  ) {}

  load(bytes: Buffer, firstLine = 1): this {
    this.bytes = bytes;
    this.position = 0;
    this.nextLine = firstLine;
    return this;
  }

  next(): boolean {
    const { bytes, delimiter, starts, ends } = this;
    let at = this.position;
    if (at >= bytes.length) return false;
    this.rowStart = at;
    this.line = this.nextLine++;
    this.unclosedField = -1;
    let count = 0;
    let byte: number;
    do {
      const slot = Math.min(count, LIMITS.columns);
      byte = bytes[at];
      const after = byte === QUOTE || byte === SPACE ? this.readQuoted(at, slot) : -1;
      if (after >= 0) {
        at = after;
        byte = bytes[at];
      } else {
        starts[slot] = at;
        while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = bytes[++at];
        ends[slot] = at;
      }
      count++;
      at++;
    } while (byte === delimiter);
    this.position = byte === CR && at < bytes.length && bytes[at] === LF ? at + 1 : at;
    this.fieldCount = count;
    return true;
  }

  /** The field's text as written, without its quotes. */
  text(field: number): string {
    const start = this.starts[field];
    const text = this.bytes.toString('utf8', start, this.ends[field]);
    return start > 0 && this.bytes[start - 1] === QUOTE ? text.replaceAll('""', '"') : text;
  }

  wholeRow(): string {
    return this.bytes.toString('utf8', this.rowStart, this.position).trimEnd();
  }

  /** Gives a short row the blank fields that it lacks. */
  padTo(width: number): void {
    this.starts.fill(0, this.fieldCount, width);
    this.ends.fill(0, this.fieldCount, width);
  }

  /** Whether every field from `first` on is empty or spaces. */
  blankFrom(first: number): boolean {
    const count = Math.min(this.fieldCount, LIMITS.columns + 1);
    for (let field = first; field < count; field++) {
      for (let at = this.starts[field]; at < this.ends[field]; at++) if (this.bytes[at] > SPACE) return false;
    }
    return true;
  }

  /** Returns the offset of the delimiter or line end after a quoted field, or −1 if the field is not quoted. */
  private readQuoted(from: number, slot: number): number {
    const { bytes } = this;
    let open = from;
    while (bytes[open] === SPACE) open++;
    if (bytes[open] !== QUOTE) return -1;
    const close = this.closingQuote(open);
    if (close === UNCLOSED && this.unclosedField < 0) this.unclosedField = slot;
    if (close < 0) return -1;
    this.starts[slot] = open + 1;
    this.ends[slot] = close;
    let after = close + 1;
    while (bytes[after] === SPACE) after++;
    return after;
  }

  private closingQuote(open: number): number {
    const { bytes, delimiter } = this;
    const limit = Math.min(bytes.length, open + LIMITS.fieldBytes);
    let lineEnds = 0;
    let delimiters = 0;
    for (let at = open + 1; at < limit; at++) {
      const byte = bytes[at];
      if (byte === delimiter) delimiters++;
      else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) lineEnds++;
      else if (byte === QUOTE && bytes[at + 1] === QUOTE) at++;
      else if (byte === QUOTE) {
        let after = at + 1;
        while (bytes[after] === SPACE) after++;
        const endsField = bytes[after] === delimiter || bytes[after] === LF || bytes[after] === CR;
        if (!endsField) return lineEnds > 0 ? UNCLOSED : LITERAL;
        // Two stray quotes in one column would hide the rows between them, and leave the field count right.
        if (lineEnds > 0 && this.width > 1 && delimiters > 0 && delimiters % (this.width - 1) === 0) return UNCLOSED;
        this.nextLine += lineEnds;
        return at;
      }
    }
    return UNCLOSED;
  }
}
