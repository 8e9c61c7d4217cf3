import type { Rates } from '../../actuarial/mortality-table.js';
import { InputError } from '../../errors.js';

const OTHER_TABLES: [RegExp, string][] = [
  [/lapse|terminat|withdraw|surrender|persisten|turnover|pembatalan/i, 'lapse rates'],
  [/improvement|projection scale|perbaikan/i, 'an improvement scale'],
  [/selection factor|select factor|faktor seleksi/i, 'selection factors'],
];

export function refuseOtherTables(label: string): void {
  const what = OTHER_TABLES.find(([pattern]) => pattern.test(label))?.[1];
  if (what) throw new InputError(`It holds ${what} ("${label.slice(0, 80)}"), not mortality rates.`);
}

const OLDEST = 150;

/** Blanks may stand before the first value and after the last, and nowhere between. */
export function withoutGaps<Value>(byAge: readonly (readonly [number, Value | undefined])[]): {
  firstAge: number;
  values: Value[];
} {
  const stated = byAge.filter(([, value]) => value !== undefined).sort(([a], [b]) => a - b);
  if (stated.length === 0) throw new InputError('It holds no rates.');
  const [[firstAge]] = stated;
  for (const [index, [age]] of stated.entries()) {
    if (!Number.isInteger(age) || age < 0 || age > OLDEST)
      throw new InputError(`${age} is not an age from 0 to ${OLDEST}.`);
    if (age < firstAge + index) throw new InputError(`Age ${age} is given twice.`);
    if (age > firstAge + index)
      throw new InputError(`There is a gap in the ages: age ${firstAge + index} has no rate.`);
  }
  return { firstAge, values: stated.map(([, value]) => value as Value) };
}

/** No population loses a tenth of its young lives each year. */
const IMPLAUSIBLE = 0.1;

export function checkedRates(rates: Rates): Rates {
  const advice = 'If the rates are per mille, say so in the heading, as in "1000q" or "q per mille".';
  const all = [...rates.ultimate, ...(rates.select?.rows.flat() ?? [])];
  const wrong = all.find((rate) => rate !== null && !(rate >= 0 && rate <= 1));
  if (wrong !== undefined) throw new InputError(`The rate ${wrong} is not from 0 to 1. ${advice}`);
  const young = rates.ultimate.filter((_, at) => rates.firstAge + at >= 1 && rates.firstAge + at <= 45);
  if (young.length >= 5 && young.filter((rate) => rate > IMPLAUSIBLE).length * 2 > young.length) {
    throw new InputError(`Most rates at young ages are over ${IMPLAUSIBLE}, too high to be deaths. ${advice}`);
  }
  return rates;
}
