import type { Basis } from '../../basis/assumptions.js';
import { type Exact, exact, exp, ln, Memory, ONE, remembered, sum, ZERO } from './exact.js';
import type { Survival } from './survival.js';

interface Sums {
  /** By k: E(t,k), then Σ E(t,j) and Σ E(t,j)·q over j < k. */
  readonly endowment: Exact[];
  readonly lives: Exact[];
  readonly deaths: Exact[];
}

const known = new Memory<Sums>(3000);

/** The present values of the methods page, on one status at a time. */
export class PlainValues {
  readonly force: Exact;
  private readonly rate: Exact;

  constructor(private readonly basis: Basis) {
    this.rate = exact(basis.interest);
    this.force = ln(this.rate.plus(1));
  }

  readonly discount = remembered((months) => exp(this.force.times(-months).div(12)));

  endowment(status: Survival, t: number, k: number): Exact {
    return t > status.q.length ? ZERO : (this.sums(status, t).endowment[k] ?? ZERO);
  }

  /** Instalments of 1/m within the first months of a year of mortality q. */
  instalments(q: Exact, m: number, months = 12, late = false): Exact {
    const step = 12 / m;
    return sum(0, Math.ceil(months / step), (k) =>
      this.discount((k + Number(late)) * step).times(ONE.minus(q.times((k + Number(late)) * step).div(12))),
    ).div(m);
  }

  annuity(status: Survival, t: number, years: number, m: number): Exact {
    const k = Math.min(years, status.q.length - t);
    if (k <= 0) return ZERO;
    const { endowment, lives, deaths } = this.sums(status, t);
    if (m === 1) return lives[k];
    const twoTerms = (): Exact =>
      lives[k].minus(
        ONE.minus(endowment[k])
          .times(m - 1)
          .div(2 * m),
      );
    switch (this.basis.fractional) {
      case 'udd': {
        const certain = this.instalments(ZERO, m);
        return certain.times(lives[k]).minus(certain.minus(this.instalments(ONE, m)).times(deaths[k]));
      }
      case 'woolhouse2':
        return twoTerms();
      case 'woolhouse3': {
        const slope = this.force.plus(status.force(t)).minus(endowment[k].times(this.force.plus(status.force(t + k))));
        return twoTerms().minus(slope.times(m * m - 1).div(12 * m * m));
      }
    }
  }

  insurance(status: Survival, t: number, years: number, m: number): Exact {
    const k = Math.min(years, status.q.length - t);
    if (k <= 0) return ZERO;
    const { endowment, deaths } = this.sums(status, t);
    const atYearEnds = deaths[k].times(this.discount(12));
    switch (this.basis.claims) {
      case 'end_of_year':
        return atYearEnds;
      case 'end_of_period': {
        const nominalDiscount = ONE.minus(this.discount(12 / m)).times(m);
        return ONE.minus(nominalDiscount.times(this.annuity(status, t, k, m))).minus(endowment[k]);
      }
      case 'immediate':
        return this.rate.isZero() ? atYearEnds : atYearEnds.times(this.rate.div(this.force));
    }
  }

  private sums(status: Survival, t: number): Sums {
    return known.get(`${status.key} ${t} ${this.rate}`, () => {
      const sums = { endowment: [ONE], lives: [ZERO], deaths: [ZERO] };
      for (const [j, q] of status.q.slice(t).entries()) {
        const alive = sums.endowment[j];
        sums.endowment.push(alive.times(ONE.minus(q)).times(this.discount(12)));
        sums.lives.push(sums.lives[j].plus(alive));
        sums.deaths.push(sums.deaths[j].plus(alive.times(q)));
      }
      return sums;
    });
  }
}
