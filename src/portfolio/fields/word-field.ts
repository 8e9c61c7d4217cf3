import { TYPED_NUMBER } from '../../files/forms/form.js';
import type { AnyColumn } from '../columns.js';
import type { Layout } from '../layout.js';
import { Field } from './field.js';
import type { Row } from './row.js';

const SLOTS = 1024;

/** A column of few distinct words. Each spelling is interpreted once, then recognised by its bytes. */
export class WordField<Meaning> extends Field {
  private readonly known = new Array<{ spelling: Uint8Array; meaning: Meaning } | undefined>(SLOTS).fill(undefined);

  constructor(
    row: Row,
    layout: Layout,
    column: AnyColumn,
    private readonly interpret: (text: string, field: Field) => Meaning,
  ) {
    super(row, layout, column);
  }

  read(): Meaning {
    const { bytes, starts, ends } = this.row;
    const start = starts[this.index];
    const length = ends[this.index] - start;
    let hash = 0;
    for (let at = 0; at < length; at++) hash = (hash * 31 + bytes[start + at]) & 0xfffff;
    const slot = (hash ^ (hash >> 10)) & (SLOTS - 1);
    const entry = this.known[slot];
    if (entry !== undefined && entry.spelling.length === length) {
      const { spelling } = entry;
      let at = 0;
      while (at < length && spelling[at] === bytes[start + at]) at++;
      if (at === length) return entry.meaning;
    }
    const meaning = this.interpret(this.text().replace(TYPED_NUMBER, ''), this);
    this.known[slot] = { spelling: new Uint8Array(bytes.subarray(start, start + length)), meaning };
    return meaning;
  }
}
