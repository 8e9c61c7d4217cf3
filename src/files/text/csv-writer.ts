import { type Minor, minorToText } from '../../money/minor-units.js';

const COMMA = 44;
const LF = 10;
const MINUS = 45;
const POINT = 46;
/** Room for a separator and any safe integer. */
const NUMBER_BYTES = 32;

/** The characters of 0000 to 9999, the first in the lowest byte. */
const FOUR_DIGITS = new Int32Array(10_000);
for (let value = 0; value < 10_000; value++) {
  FOUR_DIGITS[value] =
    0x30303030 |
    (value / 1000) |
    ((((value / 100) | 0) % 10) << 8) |
    ((((value / 10) | 0) % 10) << 16) |
    ((value % 10) << 24);
}

const FORMULA = /^'*[=+\-@\t\r]/;
const PLAIN_NUMBER = /^-\d+(\.\d+)?$/;

/** Users' text as a CSV field. An apostrophe goes before anything that a spreadsheet would run as a formula. */
export function csvText(text: string): string {
  const guarded = FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Takes off the apostrophe that `csvText` put on. */
export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Builds CSV rows as bytes. Every field is followed by a comma; `endRow` turns the last into a line end. */
export class CsvWriter {
  private bytes: Buffer;
  private view: DataView;
  private length = 0;

  constructor(capacity = 1024) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Bytes that are already CSV. */
  raw(source: Uint8Array, start = 0, end = source.length): void {
    const bytes = this.reserve(end - start + 1);
    let at = this.length;
    for (let index = start; index < end; index++) bytes[at++] = source[index];
    bytes[at] = COMMA;
    this.length = at + 1;
  }

  text(text: string): void {
    const field = csvText(text);
    const bytes = this.reserve(field.length * 3 + 1);
    this.length += bytes.write(field, this.length);
    bytes[this.length++] = COMMA;
  }

  /** The same text as `minorToText`, without making a string. Digits are written four at a time. */
  number(minor: Minor, decimals = 0): void {
    if (typeof minor !== 'number' || !Number.isFinite(minor) || (decimals !== 2 && decimals !== 0)) {
      this.text(minorToText(minor, decimals));
      return;
    }
    const bytes = this.reserve(NUMBER_BYTES);
    const { view } = this;
    let at = this.length;
    if (minor < 0) bytes[at++] = MINUS;
    const size = Math.abs(minor);
    // Two halves that each fit 32-bit arithmetic. The low one holds the cents, if there are any.
    const high = Math.floor(size / 1e8) | 0;
    const low = (size - high * 1e8) | 0;
    const upper = (low / 10_000) | 0;
    const last = FOUR_DIGITS[low - upper * 10_000];
    if (high >= 10_000) {
      const top = (high / 10_000) | 0;
      at = writeLeading(view, at, top, 1);
      view.setInt32(at, FOUR_DIGITS[high - top * 10_000], true);
      at += 4;
    } else if (high > 0) at = writeLeading(view, at, high, 1);
    if (high > 0) {
      view.setInt32(at, FOUR_DIGITS[upper], true);
      at += 4;
    } else if (upper > 0) at = writeLeading(view, at, upper, 1);
    if (high > 0 || upper > 0) {
      view.setInt32(at, last, true);
      at += 4;
    } else at = writeLeading(view, at, low, decimals + 1);
    if (decimals === 2) {
      view.setInt32(at - 2, POINT | ((last >>> 16) << 8) | (COMMA << 24), true);
      this.length = at + 2;
    } else {
      bytes[at] = COMMA;
      this.length = at + 1;
    }
  }

  endRow(): void {
    this.bytes[this.length - 1] = LF;
  }

  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(extra: number): Buffer {
    if (this.length + extra > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * (this.length + extra));
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return this.bytes;
  }
}

/** Writes a number below 10,000 without leading zeros, but in at least `fewest` digits. Returns where it ends. */
function writeLeading(view: DataView, at: number, value: number, fewest: number): number {
  const digits = Math.max(fewest, value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4);
  view.setInt32(at, FOUR_DIGITS[value] >>> (32 - 8 * digits), true);
  return at + digits;
}
