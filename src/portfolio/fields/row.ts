import { LIMITS } from '../../files/limits.js';
import { RowScanner } from '../../files/text/row-scanner.js';
import type { Layout } from '../layout.js';
import { Rejection } from '../outcomes.js';
import type { Suspicion } from '../suspicions.js';

/** A scanner that knows what shape a portfolio's rows should have. */
export class Row extends RowScanner {
  /** What the fields have found suspect in the current row, and the column or heading of each. */
  readonly suspicions = new Map<Suspicion, string>();

  constructor(private readonly layout: Layout) {
    super(layout.delimiter, layout.mostFields);
  }

  suspect(suspicion: Suspicion, subject: string): void {
    this.suspicions.set(suspicion, subject);
  }

  /** Moves to the next row that is not blank. */
  nextFilled(): boolean {
    do {
      if (!this.next()) return false;
    } while (this.blankFrom(0));
    if (this.fieldCount < this.layout.headers.length) this.padTo(this.layout.headers.length);
    if (this.suspicions.size > 0) this.suspicions.clear();
    return true;
  }

  /** What is wrong with the row's shape, in which case none of its fields can be trusted. */
  damage(): Rejection | undefined {
    const { fieldCount } = this;
    const { headers, fewestFields, mostFields, celled } = this.layout;
    if (this.position - this.rowStart > LIMITS.fieldBytes) {
      const field = headers.findIndex((_, at) => this.ends[at] - this.starts[at] > LIMITS.fieldBytes);
      const reason = `A field is longer than the limit of ${LIMITS.fieldBytes} bytes. Shorten it.`;
      if (field >= 0) return new Rejection('field_too_long', headers[field], reason);
    }
    if (this.unclosedField >= 0) {
      const reason = 'A quotation mark opens a field and is never closed. Close it, or remove it.';
      return new Rejection('unclosed_quote', headers[this.unclosedField] ?? '', reason);
    }
    if (celled || (fieldCount >= fewestFields && fieldCount <= mostFields && this.blankFrom(headers.length)))
      return undefined;
    const reason =
      fieldCount < fewestFields
        ? `The row has ${fieldCount} fields and the header has ${headers.length}. Add the missing fields.`
        : `The row has ${fieldCount} fields and the header has ${headers.length}. Quote any text that holds the separator.`;
    return new Rejection('wrong_field_count', '', reason);
  }
}
