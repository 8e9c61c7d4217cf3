import { InputError } from '../../errors.js';
import { Money } from '../../money/money.js';
import { shown } from '../grid.js';
import { readAmount } from './amounts.js';
import type { Form, Meanings } from './form.js';

// A column of a small file, read in the one form that all its cells fit.

interface Entry {
  readonly row: number;
  readonly text: string;
}

/** `doubt` words the refusal of a cell that stays ambiguous. */
export function settled<Value>(
  entries: readonly (Entry & { readonly meanings: Meanings<Value> })[],
  forms: readonly Form[],
  doubt: (entry: Entry, readings: Value[]) => string,
): Value[] {
  const under = (form: Form, meanings: Meanings<Value>): Value | undefined =>
    'always' in meanings ? meanings.always : meanings[form];
  const misfits = forms.map((form) => entries.find(({ meanings }) => under(form, meanings) === undefined));
  const fitting = forms.filter((_, at) => !misfits[at]);
  if (fitting.length === 0) {
    const cells = (misfits as Entry[]).map(({ row, text }) => `"${text}" in row ${row}`);
    const fault =
      forms.length > 1 ? 'are written in different ways' : `is not written with a ${forms[0].replace('_', ' ')}`;
    throw new InputError(`${cells.join(' and ')} ${fault}. Write the whole column in one way.`);
  }
  return entries.map((entry) => {
    const readings = [...new Set(fitting.map((form) => under(form, entry.meanings) as Value))];
    if (readings.length > 1) throw new InputError(`Row ${entry.row}: ${doubt(entry, readings)}`);
    return readings[0];
  });
}

export const fitsNoForm = (meanings: Meanings<unknown>): boolean =>
  Object.values(meanings).every((each) => each === undefined);

/** As plain decimals. `setting` is how the user says which mark is the decimal one. */
export function settledAmounts(
  cells: readonly { readonly row: number; readonly cell: string }[],
  what: string,
  mark: 'point' | 'comma' | undefined,
  setting: string,
): string[] {
  const entries = cells.map(({ row, cell }) => {
    const { meanings } = readAmount(cell);
    if (fitsNoForm(meanings)) throw new InputError(`Row ${row}: the ${what} "${shown(cell)}" is not a number.`);
    return { row, text: shown(cell), meanings };
  });
  const doubt = ({ text }: Entry, readings: string[]): string =>
    `${text} could be ${readings.map((value) => new Money(value).toFixed()).join(' or ')}. Say which mark is the decimal one, with ${setting}.`;
  const forms: Form[] = mark ? [`decimal_${mark}`] : ['decimal_point', 'decimal_comma'];
  return settled(entries, forms, doubt).map((value) => new Money(value).toFixed());
}
