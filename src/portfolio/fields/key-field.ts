import { ERROR_CELL, TYPED_NUMBER } from '../../files/forms/form.js';
import { LIMITS } from '../../files/limits.js';
import type { CsvWriter } from '../../files/text/csv-writer.js';
import { type Rejection, shortened } from '../outcomes.js';
import { Field } from './field.js';

/** Bytes that need neither decoding nor quoting in an output file. */
const PLAIN = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w./#:-]/.test(String.fromCharCode(byte))));
const HYPHEN = 45;
const POINT = 46;
const LETTER_E = 69;

/** A policy id or a coverage. After `load`, `bytes` from `start` to `end` is its trimmed text in UTF-8. */
export class KeyField extends Field {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** It can be copied into a CSV file as it is. */
  plain = true;
  problem: Rejection | undefined;

  load(): void {
    const { bytes, starts, ends, fieldCount } = this.row;
    const start = starts[this.index];
    const end = this.index < fieldCount ? ends[this.index] : start;
    let at = start;
    while (at < end && PLAIN[bytes[at]] === 1) at++;
    const exponent = at - start > 4 && (bytes[start + 1] === POINT || bytes[start + 1] === LETTER_E);
    this.plain =
      this.direct &&
      at === end &&
      !exponent &&
      end - start <= LIMITS.idCharacters &&
      (start === end || bytes[start] !== HYPHEN);
    this.problem = undefined;
    this.bytes = this.plain ? bytes : Buffer.from(this.checkedText());
    this.start = this.plain ? start : 0;
    this.end = this.plain ? end : this.bytes.length;
  }

  private checkedText(): string {
    const text = this.text();
    // Excel keeps 15 digits, and shows a long number with an exponent.
    const rounded = text[0] === TYPED_NUMBER ? /^\d{15,}0$/.test(text.slice(1)) : /^\d([.,]\d+)?E\+?\d\d$/i.test(text);
    if (rounded) this.row.suspect('rounded_id', this.column);
    if (text[0] === ERROR_CELL || text.includes('\ufffd') || text.includes('\0')) {
      this.problem = this.reject(
        'invalid_text',
        'The text is damaged. Save the file again as UTF-8, or set portfolio.encoding.',
      );
    } else if (text.length > LIMITS.idCharacters) {
      this.problem = this.reject('invalid_text', `${this.column} is longer than ${LIMITS.idCharacters} characters.`);
    }
    return text[0] === TYPED_NUMBER || text[0] === ERROR_CELL ? text.slice(1) : text;
  }

  writeTo(csv: CsvWriter): void {
    if (this.plain) csv.raw(this.bytes, this.start, this.end);
    else csv.text(shortened(this.toString()));
  }

  override toString(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }
}

/** Stands in for the id in a file that has none. */
export class RowNumberField extends KeyField {
  override load(): void {
    this.bytes = Buffer.from(String(this.row.line));
    this.end = this.bytes.length;
  }
}
