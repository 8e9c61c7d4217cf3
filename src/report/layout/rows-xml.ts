import { unguarded } from '../../files/text/csv-writer.js';
import type { RowScanner } from '../../files/text/row-scanner.js';

// Rows of CSV as a sheet's XML. A cell object for each field takes ten times as long as this copying of bytes.
// Only a field that needs no change is copied, and any other takes its column's plain way.

/** A longer amount may have more digits than Excel keeps. */
export const LONGEST_COPIED = { number: 15, text: 255 };

/** 1 for each byte that may be copied. An apostrophe may be a guard, and _x may start an escape. */
const bytesOf = (allowed: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(allowed.test(String.fromCharCode(byte))));
export const COPIED = { number: bytesOf(/[-.\d]/), text: bytesOf(/(?![<>&"'])[ -~]/) };
const [UNDERSCORE, SMALL_X, ZERO] = Buffer.from('_x0');

/** Up to 24 characters of ASCII, as three doubles: a tag is written eight bytes at a time. */
export class Tag {
  readonly words = new Float64Array(3);
  readonly length: number;

  constructor(xml: string) {
    const bytes = Buffer.alloc(24, ' ');
    this.length = bytes.write(xml);
    for (let at = 0; at < 3; at++) this.words[at] = bytes.readDoubleLE(8 * at);
  }
}

/** How one column is written, in the rows of one currency. */
export interface Column {
  readonly field: number;
  readonly copied: Uint8Array;
  readonly longest: number;
  /** What stands before a copied value. */
  readonly opening: Tag;
  readonly blank: Tag;
  /** The cell of any field. */
  plain(field: string): string;
}

export const VALUE_END = '</v></c>';
const [ROW, FIRST_CELL, QUOTE] = ['<row r="', '"><c r="A', '"'].map((xml) => new Tag(xml));
const [CLOSING, ROW_END] = [VALUE_END, '</row>'].map((xml) => new Tag(xml));

/** Returns where the tag ends. What is written beyond that is written over. */
function put(view: DataView, at: number, { words, length }: Tag): number {
  view.setFloat64(at, words[0], true);
  view.setFloat64(at + 8, words[1], true);
  view.setFloat64(at + 16, words[2], true);
  return at + length;
}

function putDigits(bytes: Buffer, at: number, number: number): number {
  let end = at;
  for (let rest = number; rest > 0; rest = (rest / 10) | 0) end++;
  for (let rest = number, to = end; rest > 0; rest = (rest / 10) | 0) bytes[--to] = ZERO + (rest % 10);
  return end;
}

export class RowsXml {
  private bytes: Buffer;
  private view: DataView;
  private length = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Only a row's first cell says where it is: each of the others follows the one before. */
  add(number: number, columns: readonly Column[], scanner: RowScanner): void {
    // The most that a byte can become is an escape of seven, and no cell has as much as 64 bytes of tags.
    this.reserve(7 * (scanner.position - scanner.rowStart) + 64 * (columns.length + 1));
    const { bytes, view } = this;
    const { bytes: source, starts, ends } = scanner;
    let to = putDigits(bytes, put(view, this.length, ROW), number);
    to = put(view, putDigits(bytes, put(view, to, FIRST_CELL), number), QUOTE);
    for (let place = 0; place < columns.length; place++) {
      const { field, copied, longest, opening, blank, plain } = columns[place];
      const cell = to;
      const end = ends[field];
      let at = starts[field];
      if (at === end) {
        to = put(view, cell, blank);
        continue;
      }
      to = put(view, cell, opening);
      if (end - at <= longest) {
        for (; at < end; at++) {
          const byte = source[at];
          if (copied[byte] === 0 || (byte === UNDERSCORE && source[at + 1] === SMALL_X)) break;
          bytes[to++] = byte;
        }
      }
      to = at === end ? put(view, to, CLOSING) : cell + bytes.write(plain(unguarded(scanner.text(field))), cell);
    }
    this.length = put(view, to, ROW_END);
  }

  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + extra));
    this.bytes.copy(larger);
    [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
  }
}
