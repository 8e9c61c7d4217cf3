import { type CivilDate, dayOf, monthOf } from '../../calendar/dates.js';
import { readAmount } from '../../files/forms/amounts.js';
import { type Form, type Meanings, squashed } from '../../files/forms/form.js';
import { ANY_COLUMNS } from '../columns.js';
import { DateField } from '../fields/date-field.js';
import type { Field } from '../fields/field.js';
import type { Row } from '../fields/row.js';

/**
 * What a cell shows of its column. `swappable` and `unswappable` are dates that need no form,
 * by whether their day could also be a month. `contradicted` is a term or age that fits its dates in no sense.
 */
export type Sign = Form | 'ambiguous' | 'certain' | 'swappable' | 'unswappable' | 'contradicted';

function signOf(meanings: Meanings<unknown>): Sign | undefined {
  if ('always' in meanings) return 'certain';
  const fits = (Object.keys(meanings) as Form[]).filter((form) => meanings[form] !== undefined);
  return fits.length > 1 ? 'ambiguous' : fits[0];
}

const SEX_SIGNS = new Map<string, Sign>(Object.entries({ p: 'ambiguous', l: 'p_female', w: 'p_male' }));

function signOfDay(date: CivilDate): Sign {
  if (dayOf(date) === monthOf(date)) return 'certain';
  return dayOf(date) <= 12 ? 'swappable' : 'unswappable';
}

/** What a date, an amount or a sex shows. This is the plain route, which reads every form. */
export function signOfCell(field: Field, latestDate: CivilDate): Sign | undefined {
  const text = field.text();
  if (text === '') return undefined;
  if (ANY_COLUMNS[field.column] === 'sex') return SEX_SIGNS.get(squashed(text)) ?? 'certain';
  if (!(field instanceof DateField)) return signOf(readAmount(text).meanings);
  const meanings = field.meanings(latestDate);
  return 'always' in meanings ? signOfDay(meanings.always) : signOf(meanings);
}

/** Gives the sign of a field's cell in the current row. */
export type SignReader = () => Sign | undefined;

const MOST_KNOWN = 50_000;

/** The usual dates are read from their bytes. Others are remembered by their text. */
function dateSigns(field: DateField, latestDate: CivilDate): SignReader {
  const known = new Map<string, Sign | undefined>();
  return () => {
    const plain = field.plainDate();
    if (plain >= 0) return plain === 0 ? undefined : signOfDay(plain);
    const dayFirst = field.orderedDate('day_first');
    const monthFirst = field.orderedDate('month_first');
    if (dayFirst !== 0 && monthFirst !== 0) return dayFirst === monthFirst ? 'certain' : 'ambiguous';
    if (dayFirst !== monthFirst) return dayFirst !== 0 ? 'day_first' : 'month_first';
    const text = field.text();
    if (known.size > MOST_KNOWN) known.clear();
    if (!known.has(text)) known.set(text, signOfCell(field, latestDate));
    return known.get(text);
  };
}

const ZERO = 48;
const ONE = 49;
const MOST_SHAPES = 5000;

/** The cells met so far, as a tree with a branch for each next byte. */
interface Shape {
  readonly next: (Shape | undefined)[];
  sign: Sign | undefined | null;
}

const newShape = (): Shape => ({ next: [], sign: null });

/** An amount's sign depends on its marks, their places and any leading zero, but not on its other digits. */
function signsByShape(row: Row, field: Field, latestDate: CivilDate): SignReader {
  const first = newShape();
  let shapes = 0;
  return () => {
    if (!field.direct || shapes > MOST_SHAPES) return signOfCell(field, latestDate);
    const { bytes, starts, ends } = row;
    let shape = first;
    let afterDigit = false;
    for (let at = starts[field.index]; at < ends[field.index]; at++) {
      const isDigit = (bytes[at] - ZERO) >>> 0 < 10;
      const byte = isDigit && (afterDigit || bytes[at] !== ZERO) ? ONE : bytes[at];
      afterDigit ||= isDigit;
      let next = shape.next[byte];
      if (next === undefined) {
        next = shape.next[byte] = newShape();
        shapes++;
      }
      shape = next;
    }
    if (shape.sign === null) shape.sign = signOfCell(field, latestDate);
    return shape.sign;
  };
}

/** `signOfCell`, made quick. A property test holds the two together. */
export function signReader(row: Row, field: Field, latestDate: CivilDate): SignReader {
  return field instanceof DateField ? dateSigns(field, latestDate) : signsByShape(row, field, latestDate);
}
