import type { MethodName } from '../../actuarial/methods/index.js';
import type { Basis } from '../../basis/assumptions.js';
import { type Exact, exact, larger, smaller, ZERO } from './exact.js';
import type { PlainCover } from './plain-cover.js';

export interface Premiums {
  readonly level: Exact;
  readonly first: Exact;
  readonly renewal: Exact;
  /** k */
  readonly years: number;
}

/** W(y,j) */
export type Yardstick = (yearsOlder: number, payingYears: number) => Exact;

const FOR_LIFE = 1000;

/** The quantities that the methods page builds every method from. */
class Quantities {
  readonly h: number;
  /** P */
  readonly level: Exact;

  constructor(
    private readonly cover: PlainCover,
    readonly wholeLife: Yardstick,
  ) {
    this.h = Math.ceil(cover.payments.paysUntil / 12);
    this.level = cover.benefits(0).div(this.a(this.h));
  }

  a(years: number): Exact {
    return this.cover.annuity(0, Math.min(12 * years, this.cover.payments.paysUntil));
  }

  get c(): Exact {
    return this.cover.benefits(0, 1);
  }

  period(years: number | 'premium_term'): number {
    return years === 'premium_term' ? this.h : Math.min(this.h, years);
  }

  /** F(k) */
  preliminary(k: number): Exact {
    const [a1, ak, c] = [this.a(1), this.a(k), this.c];
    return a1.times(this.level.times(ak).minus(c)).div(ak.minus(a1)).minus(c);
  }

  twentyPay(): Exact {
    return this.a(1).times(this.wholeLife(1, 19)).minus(this.c);
  }

  dearerThan(payingYears: number): boolean {
    return this.level.gt(this.wholeLife(0, payingYears).times(exact('1.000000000001')));
  }

  /** β = P + L/a(0,k), α = β − L/a₁; net level if k is 1. */
  modified(k: number, allowanceOf: () => Exact): Premiums {
    const allowance = k === 1 ? ZERO : allowanceOf();
    const renewal = this.level.plus(allowance.div(this.a(k)));
    return { level: this.level, first: renewal.minus(allowance.div(this.a(1))), renewal, years: k };
  }

  /** α = β = P + (z + g·a(0,n))/a(0,k) */
  withCosts(k: number, acquisition: number, upkeep: number): Premiums {
    const costs = this.cover.annuity(0, this.cover.months).times(upkeep).plus(acquisition);
    const renewal = this.level.plus(costs.div(this.a(k)));
    return { level: this.level, first: renewal, renewal, years: k };
  }
}

const fullPreliminaryTerm = (q: Quantities): Premiums => q.modified(q.h, () => q.preliminary(q.h));

const RULES: Record<MethodName, (q: Quantities, basis: Basis) => Premiums> = {
  net_level: (q) => q.modified(q.h, () => ZERO),
  fpt: fullPreliminaryTerm,
  commissioners: (q, { yardstick_years: years = 19 }) =>
    q.modified(q.h, () => q.wholeLife(1, years === 'premium_term_less_one' ? q.h - 1 : years).minus(q.c)),
  crvm: (q) => q.modified(q.h, () => larger(ZERO, smaller(q.preliminary(q.h), q.twentyPay()))),
  new_jersey: (q, { modification_years: years = 20 }) =>
    q.modified(q.period(years), () => q.preliminary(q.period(years))),
  illinois: (q) => (q.dearerThan(20) ? q.modified(q.period(20), () => q.twentyPay()) : fullPreliminaryTerm(q)),
  canadian: (q) =>
    q.dearerThan(FOR_LIFE)
      ? q.modified(q.h, () =>
          q
            .a(1)
            .times(q.wholeLife(0, FOR_LIFE))
            .minus(q.c)
            .times(q.a(q.h))
            .div(q.a(q.h).minus(q.a(1))),
        )
      : fullPreliminaryTerm(q),
  zillmer: (q, { modification_years: years = 'premium_term', acquisition_rate = 0 }) =>
    q.withCosts(q.period(years), acquisition_rate, 0),
  premium_sufficiency: (q, { acquisition_rate = 0, upkeep_rate = 0 }) =>
    q.withCosts(q.h, acquisition_rate, upkeep_rate),
};

export function premiumsOf(cover: PlainCover, method: MethodName, basis: Basis, wholeLife: Yardstick): Premiums {
  return RULES[method](new Quantities(cover, wholeLife), basis);
}
