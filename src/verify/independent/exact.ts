import { Decimal } from 'decimal.js';

// Everything in this folder works a reserve out again by plain summation in 34 digits. It imports types from the
// engine and no code, so that a wrong formula there cannot agree with itself here.

const Exact = Decimal.clone({ precision: 34 });
export type Exact = Decimal;

export const exact = (value: Decimal.Value): Exact => new Exact(value);
export const [ZERO, ONE] = [exact(0), exact(1)];
export const larger = (a: Exact, b: Exact): Exact => (a.gt(b) ? a : b);
export const smaller = (a: Exact, b: Exact): Exact => (a.lt(b) ? a : b);

/** Σ term(j), from ≤ j < until. */
export function sum(from: number, until: number, term: (j: number) => Decimal.Value): Exact {
  let total = ZERO;
  for (let j = from; j < until; j++) total = total.plus(term(j));
  return total;
}

/** Remembers up to `most` results, then starts again. */
export class Memory<Value> {
  private readonly known = new Map<string, Value>();

  constructor(private readonly most: number) {}

  get(key: string, work: () => Value): Value {
    let value = this.known.get(key);
    if (value === undefined) {
      if (this.known.size >= this.most) this.known.clear();
      value = work();
      this.known.set(key, value);
    }
    return value;
  }
}

const exponentials = new Memory<Exact>(100_000);
const logarithms = new Memory<Exact>(100_000);
export const exp = (power: Exact): Exact => exponentials.get(String(power), () => power.exp());
export const ln = (value: Exact): Exact => logarithms.get(String(value), () => value.ln());

/** factor^(months/12) */
export const overMonths = (factor: Exact, months: Decimal.Value): Exact => exp(ln(factor).times(months).div(12));

/** Works out each year's or month's value once. */
export function remembered<Value>(work: (at: number) => Value): (at: number) => Value {
  const known: Value[] = [];
  return (at) => (known[at] ??= work(at));
}

const numbers = new WeakMap<object, number>();
let numbered = 0;

/** Stands for a table, basis or product in a Memory's key. A name would not do, since two runs may share it. */
export function numberOf(thing: object): number {
  if (!numbers.has(thing)) numbers.set(thing, numbered++);
  return numbers.get(thing) as number;
}
