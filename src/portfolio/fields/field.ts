import { ERROR_CELL, type Form, type Meanings, SURVEY_NEEDED, TYPED_NUMBER } from '../../files/forms/form.js';
import { ABSENT } from '../../files/text/row-scanner.js';
import { ANY_COLUMNS, type AnyColumn } from '../columns.js';
import type { Layout } from '../layout.js';
import { type RejectCode, Rejection } from '../outcomes.js';
import type { Suspicion } from '../suspicions.js';
import type { Row } from './row.js';

const SPACE = 32;
/** Zero-width characters and direction marks, which come along with pasted text. */
const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;

export const FORM_NAMES: Record<Form, string> = {
  day_first: 'day first',
  month_first: 'month first',
  decimal_point: 'decimal point',
  decimal_comma: 'decimal comma',
  p_female: 'P is female',
  p_male: 'P is male',
  in_months: 'in months',
  attained_age: 'the age at the valuation date',
};

export function settingThatSettles(column: AnyColumn): string {
  if (ANY_COLUMNS[column] === 'date') return 'Set portfolio.date_order to day_first or month_first.';
  if (ANY_COLUMNS[column] === 'amount') return 'Set portfolio.decimal_mark to point or comma.';
  return `Set portfolio.values to { ${column}: { P: F } } for perempuan, or { ${column}: { P: M } } for pria.`;
}

/** One column of the scanner's current row. Each kind reads clean bytes directly, and anything else through `text`. */
export class Field {
  readonly index: number;
  /** Neither the file nor the defaults supply it. */
  readonly absent: boolean;
  /** No `values` or `defaults` stand between the bytes and their meaning. */
  readonly direct: boolean;
  readonly form: Form | 'mixed' | undefined;
  /** As `Layout` says of its column. */
  readonly presumed: boolean;
  readonly vague: boolean;
  /** As the file spells it, for a message. */
  readonly heading: string;
  private readonly replacements: Map<string, string>;

  constructor(
    protected readonly row: Row,
    protected readonly layout: Layout,
    readonly column: AnyColumn,
  ) {
    this.index = layout.columns[column] ?? ABSENT;
    this.form = layout.forms[column];
    this.presumed = layout.presumed.includes(column);
    this.vague = layout.vague.includes(column);
    this.heading = layout.headers[this.index] ?? column;
    // An amount in the configuration has a decimal point, whatever the file has.
    const typed = (text: string): string => (ANY_COLUMNS[column] === 'amount' && text ? TYPED_NUMBER + text : text);
    const entries = Object.entries({ '': layout.defaults[column] ?? '', ...layout.values[column] });
    this.replacements = new Map(entries.map(([theirs, ours]) => [theirs.trim().toLowerCase(), typed(ours)]));
    this.direct = entries.length === 1 && entries[0][1] === '';
    this.absent = this.direct && this.index === ABSENT;
  }

  /** As written, for people. */
  written(): string {
    const text = this.cell();
    return this.layout.celled && (text[0] === TYPED_NUMBER || text[0] === ERROR_CELL) ? text.slice(1) : text;
  }

  /** The cell itself holds something, whatever the defaults say. */
  isFilled(): boolean {
    const { bytes, starts, ends } = this.row;
    for (let at = starts[this.index]; at < ends[this.index]; at++) if (bytes[at] > SPACE) return true;
    return false;
  }

  suspect(suspicion: Suspicion): void {
    this.row.suspect(suspicion, this.heading);
  }

  /** The cell shows that its column may have another meaning than the usual one, which only the whole file can settle. */
  askForSurvey(): void {
    if (this.vague && !this.layout.surveyed) throw SURVEY_NEEDED;
  }

  /** Trimmed, with the configuration's replacement if it has one. */
  text(): string {
    let text = this.cell().replace(INVISIBLE, '').trim();
    // ="0012" is how some systems keep Excel from dropping zeros.
    if (text.startsWith('="') && /^="[^"]*"$/.test(text)) text = text.slice(2, -1);
    if (text[0] === TYPED_NUMBER && !this.layout.celled) text = `\ufffd${text.slice(1)}`;
    return this.direct ? text : (this.replacements.get(text.replace(TYPED_NUMBER, '').toLowerCase()) ?? text);
  }

  reject(code: RejectCode, reason: string): Rejection {
    const broken = this.cell().startsWith(ERROR_CELL);
    if (broken)
      return new Rejection('error_cell', this.column, 'The cell holds no value. Mend its formula, and save again.');
    return new Rejection(code, this.column, reason);
  }

  missing(advice: string): Rejection {
    return this.reject('missing_value', `${this.column} is blank. ${advice}`);
  }

  /** The meaning under this column's form. */
  choose<Value>(meanings: Meanings<Value>, code: RejectCode, advice: string): Value | Rejection {
    if ('always' in meanings) return meanings.always;
    if (Object.values(meanings).every((value) => value === undefined)) return this.reject(code, advice);
    const { form } = this;
    if (form === undefined && !this.layout.surveyed) throw SURVEY_NEEDED;
    if (form === undefined || form === 'mixed') {
      return this.reject(
        'ambiguous_value',
        `The column does not settle how to read this. ${settingThatSettles(this.column)}`,
      );
    }
    return meanings[form] ?? this.reject(code, `This does not fit the column's form (${FORM_NAMES[form]}). ${advice}`);
  }

  private cell(): string {
    return this.index < this.row.fieldCount ? this.row.text(this.index) : '';
  }
}
