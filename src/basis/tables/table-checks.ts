import type { Rates } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';
import { median, quoted } from './reading.js';
import { otherTableIn } from './table-words.js';

// What every table must satisfy, whatever its settings say.

export function refuseOtherTables(label: string, advice = ''): void {
  const what = otherTableIn(label);
  if (what) throw new InputError(`It holds ${what} (${quoted(label)}), not mortality rates.${advice}`);
}

const OLDEST = 150;
const WIDTHS: Record<number, string | undefined> = { 2: 'two', 5: 'five', 10: 'ten' };
export const IN_BANDS = 'A table in bands of ages cannot be used: give a rate for every single age.';

function gapAt(missing: number, ages: readonly number[]): InputError {
  const steps = ages.slice(1).map((age, at) => age - ages[at]);
  const width = WIDTHS[median(steps)];
  return new InputError(
    width && (steps.length > 1 || width !== 'two')
      ? `Its ages go in ${width}-year bands, so age ${missing} has no rate. ${IN_BANDS}`
      : `There is a gap in the ages: age ${missing} has no rate.`,
  );
}

/** Blanks may stand before the first value and after the last, and nowhere between. */
export function withoutGaps<Value>(
  byAge: readonly (readonly [number, Value | undefined])[],
  onRepeat?: () => string,
): { firstAge: number; values: Value[] } {
  const stated = byAge.filter(([, value]) => value !== undefined).sort(([a], [b]) => a - b);
  if (stated.length === 0) throw new InputError('It holds no rates.');
  const ages = stated.map(([age]) => age);
  const [firstAge] = ages;
  for (const [index, age] of ages.entries()) {
    if (!Number.isInteger(age) || age < 0 || age > OLDEST)
      throw new InputError(`${age} is not an age from 0 to ${OLDEST}.`);
    if (age < firstAge + index) throw new InputError(`Age ${age} is given twice. ${onRepeat?.() ?? ''}`.trim());
    if (age > firstAge + index) throw gapAt(firstAge + index, ages);
  }
  return { firstAge, values: stated.map(([, value]) => value as Value) };
}

/** No population loses a tenth of its young lives each year. */
const IMPLAUSIBLE = 0.1;

export const ADVICE_ON_UNITS = 'If the rates are per mille or per cent, set unit: per_mille or unit: percent.';
export const ADVICE_ON_SURVIVAL = 'For survivors set holds: l, and for chances of surviving set holds: p.';

/** The likeliest reason why these are no rates of death. */
function adviceOn({ firstAge, ultimate }: Rates): string {
  const falls = ultimate[0] > 0.9 && ultimate[0] > (ultimate.at(-1) as number);
  if (falls) return ADVICE_ON_SURVIVAL;
  const onlyWhenOld = firstAge < 80 && firstAge + ultimate.findIndex((rate) => rate > 1) >= 95;
  return onlyWhenOld ? 'If these are central death rates, set holds: m.' : ADVICE_ON_UNITS;
}

export function checkedRates(rates: Rates): Rates {
  const all = [...rates.ultimate, ...(rates.select?.rows.flat() ?? [])];
  const wrong = all.find((rate) => rate !== null && !(rate >= 0 && rate <= 1));
  if (wrong !== undefined) throw new InputError(`The rate ${wrong} is not from 0 to 1. ${adviceOn(rates)}`);
  const young = rates.ultimate.filter((_, at) => rates.firstAge + at >= 1 && rates.firstAge + at <= 45);
  if (young.length >= 5 && young.filter((rate) => rate > IMPLAUSIBLE).length * 2 > young.length) {
    throw new InputError(`Most rates at young ages are over ${IMPLAUSIBLE}, too high to be deaths. ${adviceOn(rates)}`);
  }
  return rates;
}
