import type { Rates } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { readAmount } from '../../files/forms/amounts.js';
import { isNil } from '../../files/forms/form.js';
import { type Grid, shown } from '../../files/grid.js';
import { Money } from '../../money/money.js';
import type { TableSettings } from '../table-schema.js';
import { quoted } from './reading.js';
import { checkedRates, IN_BANDS, withoutGaps } from './table-checks.js';

export type Holds = NonNullable<TableSettings['holds']>;

/** One run of figures by age, still as text. */
export interface Series {
  readonly heading: string;
  readonly kind: Holds;
  /** The decimal places that a stated figure is shifted by: 3 for per mille. */
  readonly places: number;
  readonly cells: readonly { readonly row: number; readonly age: string; readonly value: string }[];
  /** What to do if an age comes twice. */
  readonly onRepeat?: () => string;
}

export function cellsOf(body: Grid, ageIndex: number, index: number): Series['cells'] {
  return body.map(({ row, cells }) => ({ row, age: shown(cells[ageIndex]), value: cells[index] ?? '' }));
}

/** q from the figures of each age. */
export function ratesFrom(kind: Holds, firstAge: number, values: readonly number[]): Rates {
  if (kind === 'q') return { firstAge, ultimate: values };
  if (kind === 'p') return { firstAge, ultimate: values.map((p) => new Money(1).minus(p).toNumber()) };
  // With deaths uniform over the year, q = m / (1 + m/2).
  if (kind === 'm') return { firstAge, ultimate: values.map((m) => Math.min(1, m / (1 + m / 2))) };
  const rising = values.findIndex((lives, at) => lives > values[at - 1]);
  if (rising >= 0) throw new InputError(`The survivors rise at age ${firstAge + rising}.`);
  // q_x = 1 − l_{x+1}/l_x, so the last l gives no rate.
  const ultimate = values.slice(0, -1).flatMap((lives, at) => (lives > 0 ? [(lives - values[at + 1]) / lives] : []));
  if (ultimate.length === 0) throw new InputError('It holds no rates.');
  return { firstAge, ultimate };
}

const MARKS = ['decimal_point', 'decimal_comma'] as const;
const SIGNS: Record<string, number | undefined> = { '%': 2, '‰': 3 };

/** An interval of one year, such as 20–21, is the age that it starts at. */
function ageIn(written: string): string | undefined {
  const [, from, to] = /^(\d+)\s*[-–]\s*(\d+)$/.exec(written) ?? [];
  if (Number(to) === Number(from) + 1) return from;
  return /^(\d+)(?:[.,]0+)?\s*(?:\+|and (?:over|older)|years?|tahun|thn?)?$/i.exec(written)?.[1];
}

function ratesUnder(mark: (typeof MARKS)[number], { heading, kind, places, cells, onRepeat }: Series): Rates {
  const byAge = cells.flatMap(({ row, age: written, value }): [number, number | undefined][] => {
    const age = ageIn(written);
    if (age === undefined) {
      if (!/^\d/.test(shown(value)) && !/^\d/.test(written)) return [];
      const band = /^(<\s*\d|\d+\s*([-–]|to)\s*\d+\b(?!-))/.test(written) ? ` ${IN_BANDS}` : '';
      throw new InputError(`Row ${row}: ${quoted(written)} is not a single age.${band}`);
    }
    if (isNil(value) || value === '.') return [[Number(age), undefined]];
    const signed = SIGNS[value.slice(-1)];
    const { meanings } = readAmount((signed ? value.slice(0, -1) : value).trimEnd());
    const text = 'always' in meanings ? meanings.always : meanings[mark];
    if (text === undefined)
      throw new InputError(`Row ${row}: ${quoted(shown(value))} under ${heading} is not a number.`);
    return [[Number(age), new Money(text).div(10 ** (signed ?? places)).toNumber()]];
  });
  const { firstAge, values } = withoutGaps(byAge, onRepeat);
  return checkedRates(ratesFrom(kind, firstAge, values));
}

/** The figures are read under both decimal marks. One must fail, or both must give the same rates. */
export function ratesIn(series: Series): Rates {
  const problems: Error[] = [];
  const [first, second] = MARKS.flatMap((mark) => {
    try {
      return [ratesUnder(mark, series)];
    } catch (error) {
      problems.push(error as Error);
      return [];
    }
  });
  // The mark that read further is the file's own, so its complaint is the real one.
  const reach = ({ message }: Error): number => Number(/^Row (\d+)/.exec(message)?.[1] ?? Number.MAX_SAFE_INTEGER);
  if (!first) throw problems.sort((a, b) => reach(b) - reach(a))[0];
  if (second?.ultimate.some((rate, at) => Math.abs(rate - first.ultimate[at]) > 1e-14)) {
    throw new InputError(
      `The numbers under ${series.heading} can be read two ways. Write them without thousands marks.`,
    );
  }
  return first;
}
