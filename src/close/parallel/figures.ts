import { readAmount } from '../../files/forms/amounts.js';
import { isNil } from '../../files/forms/form.js';
import { Money } from '../../money/money.js';
import type { AmountField } from '../../portfolio/fields/number-fields.js';
import { settle } from '../../portfolio/forms/settle.js';
import { addEvidence, type Evidence, survey } from '../../portfolio/forms/survey.js';
import type { Layout } from '../../portfolio/layout.js';
import { type Book, loadedChunks } from '../../portfolio/loaded-chunks.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { PolicyReader } from '../../portfolio/policy-reader.js';

/** A reported reserve as it was read: a plain decimal with any currency sign, or why it cannot be read. */
export type Figure = { readonly amount: string; readonly sign?: string } | { readonly problem: string };

/** It is read the same way under a decimal point and under no known form. */
const PLAIN = /^-?\d{1,18}(\.\d\d?)?$/;
const LARGEST = '1e24';

/** Undefined if the cell is blank. Its currency may not be known yet, so it is not rounded. */
export function figureIn(field: AmountField, unit = 1): Figure | undefined {
  const text = field.text();
  if (unit === 1 && field.form !== 'decimal_comma' && PLAIN.test(text)) return { amount: text };
  // A dash is an accountant's zero.
  if (isNil(text) && !/^[-–—]/.test(text)) return undefined;
  const { meanings, sign } = readAmount(text);
  const decimal = field.choose(meanings, 'invalid_number', '');
  const amount = decimal instanceof Rejection ? undefined : new Money(decimal).times(unit);
  if (amount?.abs().lt(LARGEST)) return { amount: amount.toFixed(), sign: sign || undefined };
  const ambiguous = decimal instanceof Rejection && decimal.code === 'ambiguous_value';
  return {
    problem: `"${field.written().slice(0, 60)}" ${ambiguous ? 'can be read in two ways' : 'is not an amount'}.`,
  };
}

/** The layout with the form of the reported figures settled from their whole column, as the portfolio's columns are. */
export async function withFormOfFigures(book: Book, layout: Layout): Promise<{ layout: Layout; warnings: string[] }> {
  const alone = { ...layout, columns: { reported_reserve: layout.columns.reported_reserve }, vague: [], forms: {} };
  if (layout.forms.reported_reserve && layout.forms.reported_reserve !== 'mixed') return { layout, warnings: [] };
  const reader = new PolicyReader(book.assumptions, alone, book.valuationDate);
  const evidence: Evidence = {};
  for await (const _ of loadedChunks(book, reader.row)) addEvidence(evidence, survey(reader));
  const { forms, doubts, warnings } = settle(alone, evidence);
  return {
    layout: { ...layout, forms: { ...layout.forms, ...forms }, surveyed: true },
    warnings: [...Object.values(doubts).map((doubt) => doubt.replace(/ Rows that do not fit.*/, '')), ...warnings],
  };
}
