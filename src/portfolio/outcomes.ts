import { InputError } from '../errors.js';

/** Why a row could not be valued. The codes are stable: users' scripts filter on them. */
export const REJECT_CODES = [
  'wrong_field_count',
  'unclosed_quote',
  'field_too_long',
  'error_cell',
  'missing_value',
  'invalid_text',
  'invalid_date',
  'invalid_number',
  'ambiguous_value',
  'unknown_value',
  'negative_amount',
  'wrong_currency',
  'duplicate_id',
  'unknown_product',
  'no_basis',
  'no_assumption',
  'age_outside_table',
  'term_past_table',
  'premium_term_over_term',
  'term_on_whole_life',
  'single_premium_term',
  'not_computable',
  'not_supported',
  'total_mismatch',
] as const;
export type RejectCode = (typeof REJECT_CODES)[number];

/** Why a row is rightly not valued. */
export const EXCLUSION_CODES = [
  'lapsed',
  'surrendered',
  'died',
  'matured',
  'expired',
  'not_yet_issued',
  'term_ended',
  'terminated',
] as const;
export type ExclusionCode = (typeof EXCLUSION_CODES)[number];

/** A bad row is a value, not an exception. The reason says how to mend it. */
export class Rejection {
  constructor(
    readonly code: RejectCode,
    readonly column: string,
    readonly reason: string,
  ) {}
}

/** Unwinds to the reader, which hands the rejection on as a value. */
export function need<Value>(value: Value | Rejection): Value {
  if (value instanceof Rejection) throw value;
  return value;
}

export class Exclusion {
  constructor(
    readonly code: ExclusionCode,
    readonly reason: string,
    /** When the policy went out of force; 0 if unknown. */
    readonly date = 0,
  ) {}
}

const SHOWN_CHARACTERS = 300;

export function shortened(text: string): string {
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

/** The rejects of one code and column, with the first of them. */
export interface RejectGroup {
  readonly code: RejectCode;
  readonly column: string;
  count: number;
  readonly row: number;
  readonly value: string;
  readonly reason: string;
}

export class RejectGroups {
  private readonly groups = new Map<string, RejectGroup>();

  add(group: RejectGroup): void {
    const known = this.groups.get(`${group.code} ${group.column}`);
    if (known) known.count += group.count;
    else this.groups.set(`${group.code} ${group.column}`, { ...group });
  }

  /** Where a whole column is in doubt, an ambiguous cell stops the run. */
  refuseDoubts(doubts: Readonly<Record<string, string>> = {}): void {
    for (const { code, column } of this.groups.values())
      if (code === 'ambiguous_value' && doubts[column]) throw new InputError(doubts[column]);
  }

  toJSON(): RejectGroup[] {
    return [...this.groups.values()];
  }
}
