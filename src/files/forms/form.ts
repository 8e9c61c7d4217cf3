/** The ways that one spelling can be meant. A column has one of them for the whole file. */
export type Form =
  | 'day_first'
  | 'month_first'
  | 'decimal_point'
  | 'decimal_comma'
  | 'p_female'
  | 'p_male'
  | 'in_months'
  | 'attained_age';

/**
 * What a cell means: one value under any form, or a value for each form that it fits.
 * Fitting one form is evidence for it; fitting two is ambiguous; fitting none is an error.
 */
export type Meanings<Value> = { readonly always: Value } | { readonly [form in Form]?: Value };

/** Marks a workbook's real number, which no form touches. */
export const TYPED_NUMBER = '\u0001';
/** Marks a workbook's error cell. */
export const ERROR_CELL = '\u0002';

/** Thrown at the first cell whose meaning depends on a form that the whole file has not yet been read for. */
export const SURVEY_NEEDED = new Error('The portfolio must be surveyed first.');

/** Lower-case letters and digits only, so that spacing, punctuation and invisible characters do not matter. */
export function squashed(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** How systems write an empty number or date. */
export function isNil(text: string): boolean {
  return /^(|[-–—]+|null|\\N|n\/?a|none)$/i.test(text);
}
