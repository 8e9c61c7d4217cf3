import { TYPED_NUMBER } from '../files/forms/form.js';
import { LIMITS } from '../files/limits.js';
import { CsvWriter } from '../files/text/csv-writer.js';
import { rounded } from '../money/minor-units.js';
import { strayRowReason } from '../portfolio/closing-rows.js';
import type { Column } from '../portfolio/columns.js';
import type { Field } from '../portfolio/fields/field.js';
import { type Exclusion, type Rejection, shortened } from '../portfolio/outcomes.js';
import type { Currency } from '../portfolio/policy.js';
import type { PolicyReader } from '../portfolio/policy-reader.js';
import { keyColumn } from '../portfolio/read-keys.js';
import type { LineOf, RowKey, Tally } from './tally.js';

export const REJECT_COLUMNS = ['row', 'policy_id', 'coverage', 'column', 'value', 'code', 'reason'] as const;
export const EXCLUDED_COLUMNS = ['row', 'policy_id', 'coverage', 'code', 'reason'] as const;

const AGE_SOURCES: Partial<Record<string, Column>> = { issue_age: 'birth_date', issue_age2: 'birth_date2' };

/** Accounts for the rows of one chunk: counts each as it is read, and records those that are not valued. */
export class UnvaluedRows {
  readonly rejects = new CsvWriter();
  readonly excluded = new CsvWriter();
  private lastCurrency: Currency | undefined;
  private lastRead: LineOf<'rows'> | undefined;

  constructor(
    private readonly reader: PolicyReader,
    private readonly tally: Tally,
  ) {}

  /** False if the chunk has passed the limit of currencies. The portfolio is then refused, so the row needs no work. */
  countRead(): boolean {
    if (this.lastRead === undefined || this.reader.currency !== this.lastCurrency) {
      const { currencies } = this.tally;
      if (currencies.size > LIMITS.currencies) return false;
      this.lastCurrency = this.reader.currency;
      if (this.lastCurrency) currencies.add(this.lastCurrency.code);
      this.lastRead = this.line('read', '');
    }
    this.count(this.lastRead);
    return true;
  }

  exclude({ code, reason }: Exclusion): void {
    this.count(this.line('excluded', code));
    this.write(this.excluded, [code, reason]);
  }

  reject({ code, column, reason: own }: Rejection): void {
    this.count(this.line('rejected', code));
    const { reader } = this;
    const isUndated = !reader.damage && !reader.fields.issue_date.isFilled() && reader.issueDate() === 0;
    const reason = (isUndated && strayRowReason(reader.row)) || own;
    const field = reader.damage ? undefined : this.fieldToMend(column as Column);
    const key = field || reader.damage || column === '' ? -1 : keyColumn(column, reader.layout);
    const cell = field?.written() ?? (key < 0 ? reader.row.wholeRow() : reader.row.text(key).replace(TYPED_NUMBER, ''));
    const value = shortened(cell);
    const group = { code, column: field?.column ?? column, count: 1, row: reader.row.line, value, reason };
    this.tally.rejects.add(group);
    this.write(this.rejects, [group.column, value, code, reason]);
  }

  /** An age that was worked out from a birth date is mended there. */
  private fieldToMend(column: Column): Field {
    const { fields } = this.reader;
    const source = AGE_SOURCES[column];
    return source && fields[column].text() === '' && fields[source].text() !== '' ? fields[source] : fields[column];
  }

  private line(outcome: RowKey['outcome'], code: string): LineOf<'rows'> {
    return this.tally.tables.rows.line({ outcome, code, currency: this.reader.currency?.code ?? '' });
  }

  private count(totals: LineOf<'rows'>): void {
    const { sumAssured } = this.reader;
    totals.rows.add(1);
    if (sumAssured === undefined) totals.rows_without_sum.add(1);
    else totals.sum_assured.add(rounded(sumAssured));
  }

  private write(csv: CsvWriter, details: string[]): void {
    const { row, fields } = this.reader;
    csv.number(row.line);
    fields.policy_id.writeTo(csv);
    fields.coverage.writeTo(csv);
    for (const detail of details) csv.text(detail);
    csv.endRow();
  }
}
