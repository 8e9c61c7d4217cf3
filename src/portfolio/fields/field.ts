import type { Column } from '../columns.js';
import type { Layout } from '../layout.js';
import { type RejectCode, Rejection } from '../outcomes.js';
import { ABSENT, type RowScanner } from '../text/row-scanner.js';

/** One column of the scanner's current row. Each kind reads clean bytes directly, and anything else through `text`. */
export class Field {
  readonly index: number;

  constructor(
    protected readonly row: RowScanner,
    layout: Layout,
    readonly column: Column,
  ) {
    this.index = layout.columns[column] ?? ABSENT;
  }

  /** As written, for rejects.csv. */
  written(): string {
    return this.index < this.row.fieldCount ? this.row.text(this.index) : '';
  }

  text(): string {
    return this.written().trim();
  }

  reject(code: RejectCode, reason: string): Rejection {
    return new Rejection(code, this.column, reason);
  }

  missing(advice: string): Rejection {
    return this.reject('missing_value', `${this.column} is blank. ${advice}`);
  }
}
