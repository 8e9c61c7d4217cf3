import { Field } from './field.js';

/** Bytes that need neither decoding nor quoting in an output file. */
const PLAIN = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w./#:-]/.test(String.fromCharCode(byte))));
const HYPHEN = 45;

/** A policy id or a coverage. After `load`, `bytes` from `start` to `end` is its trimmed text in UTF-8. */
export class KeyField extends Field {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** It can be copied into a CSV file as it is. */
  plain = true;

  load(): void {
    const { bytes, starts, ends, fieldCount } = this.row;
    const start = starts[this.index];
    const end = this.index < fieldCount ? ends[this.index] : start;
    let at = start;
    while (at < end && PLAIN[bytes[at]] === 1) at++;
    this.plain = at === end && (start === end || bytes[start] !== HYPHEN);
    this.bytes = this.plain ? bytes : Buffer.from(this.text());
    this.start = this.plain ? start : 0;
    this.end = this.plain ? end : this.bytes.length;
  }

  override toString(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }
}
