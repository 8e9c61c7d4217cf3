import { type Minor, minorToText } from '../money/minor-units.js';

const COMMA = 44;
const LF = 10;
const MINUS = 45;
const POINT = 46;
/** Room for a separator and any safe integer. */
const NUMBER_BYTES = 32;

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
  private length = 0;

  constructor(capacity = 1024) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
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

  /** The same text as `minorToText`, without making a string. */
  number(minor: Minor, decimals = 0): void {
    if (typeof minor !== 'number') {
      this.text(minorToText(minor, decimals));
      return;
    }
    const bytes = this.reserve(NUMBER_BYTES);
    let start = this.length;
    if (minor < 0) bytes[start++] = MINUS;
    // Two halves that each fit 32-bit arithmetic.
    const size = Math.abs(minor);
    let high = Math.floor(size / 1e8) | 0;
    let low = (size - high * 1e8) | 0;
    const digits = Math.max(high > 0 ? 8 + digitCount(high) : digitCount(low), decimals + 1);
    let at = start + digits + (decimals > 0 ? 1 : 0);
    bytes[at] = COMMA;
    this.length = at + 1;
    for (let written = 0; written < digits; written++) {
      if (written === decimals && decimals > 0) bytes[--at] = POINT;
      if (written === 8) {
        low = high;
        high = 0;
      }
      const rest = (low / 10) | 0;
      bytes[--at] = 48 + low - rest * 10;
      low = rest;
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
    }
    return this.bytes;
  }
}

function digitCount(value: number): number {
  if (value < 10_000) return value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  return value < 1_000_000 ? (value < 100_000 ? 5 : 6) : value < 10_000_000 ? 7 : 8;
}
