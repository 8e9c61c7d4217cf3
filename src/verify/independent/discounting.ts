import type { Basis } from '../../basis/assumptions.js';
import type { Clock } from './clock.js';
import { type Exact, exact, exp, ln, Memory, numberOf, ONE, remembered, ZERO } from './exact.js';

/** The mean discount over a time in which the factor falls from 1 to e^−fall: (D₀ − D₁)/ln(D₀/D₁). */
const meanOver = (fall: Exact): Exact => (fall.isZero() ? ONE : ONE.minus(exp(fall.neg())).div(fall));

/** A stretch of the curve with a level forward rate. Times are in months from the valuation date. */
interface Stretch {
  readonly until: number;
  /** −ln of the discount factor is atZero + force·time. */
  readonly atZero: Exact;
  readonly force: Exact;
  /** Over one whole month: the discount, and the mean discount. */
  readonly discount: Exact;
  readonly mean: Exact;
}

function stretchesOf({ curve, interest, margins }: Basis): Stretch[] {
  const points = (curve ?? [[1, interest]]).map(([years, rate]) => {
    const growth = ONE.plus(rate).minus(margins?.interest ?? 0);
    return { time: exact(years).times(12), log: ln(growth).times(years) };
  });
  type Point = (typeof points)[number];
  const through = (from: Point, to: Point, until = to.time.toNumber()): Stretch => {
    const force = to.log.minus(from.log).div(to.time.minus(from.time));
    const atZero = from.log.minus(force.times(from.time));
    return { until, atZero, force, discount: exp(force.neg()), mean: meanOver(force) };
  };
  // The first spot rate serves for shorter terms and the past, and the last for longer terms.
  const today = { time: ZERO, log: ZERO };
  return [
    ...points.map((point, at) => through(points[at - 1] ?? today, point)),
    through(today, points[points.length - 1], Number.POSITIVE_INFINITY),
  ];
}

/** Discount factors to the valuation date, by months from the start of the current policy month. */
class MonthlyFactors {
  private readonly stretches: Stretch[];
  private readonly goneRoughly: number;

  /** `gone` is the share of the current month that is past. */
  constructor(
    basis: Basis,
    private readonly gone: Exact,
  ) {
    this.stretches = stretchesOf(basis);
    this.goneRoughly = gone.toNumber();
  }

  readonly atStart: (month: number) => Exact = remembered((month) => {
    const stretch = month > -12 && this.holding(month - 1);
    return stretch ? this.atStart(month - 1).times(stretch.discount) : exp(this.log(month).neg());
  });

  /** Interest is level within a month, and level again in what is left of the current one. */
  readonly during: (month: number) => Exact = remembered((month) => {
    const fall = (): Exact => this.log(month + 1).minus(this.log(month));
    if (month !== 0) return this.atStart(month).times(this.holding(month)?.mean ?? meanOver(fall()));
    const past = this.atStart(0).times(meanOver(fall().times(this.gone)));
    return this.gone.times(past).plus(ONE.minus(this.gone).times(this.duringTheRest()));
  });

  duringTheRest(): Exact {
    return meanOver(this.log(1));
  }

  private log(month: number): Exact {
    const { atZero, force } = this.stretchAt(month);
    return atZero.plus(force.times(exact(month).minus(this.gone)));
  }

  private stretchAt(month: number): Stretch {
    return this.stretches.find(({ until }) => month - this.goneRoughly <= until) as Stretch;
  }

  /** The stretch that holds the whole month, if one does. */
  private holding(month: number): Stretch | undefined {
    const stretch = this.stretchAt(month);
    return stretch === this.stretchAt(month + 1) ? stretch : undefined;
  }
}

/** Discount factors to the valuation date, by policy month. */
export interface Discounting {
  atStart(month: number): Exact;
  /** Of claims that are paid at once, through the whole month. */
  during(month: number): Exact;
  /** Likewise, through what is left of the current month. */
  duringTheRest(): Exact;
}

const known = new Memory<MonthlyFactors>(300);

export function discountingOf(basis: Basis, { months, monthGone }: Clock): Discounting {
  const factors = known.get(`${numberOf(basis)} ${monthGone}`, () => new MonthlyFactors(basis, monthGone));
  return {
    atStart: (month) => factors.atStart(month - months),
    during: (month) => factors.during(month - months),
    duringTheRest: () => factors.duringTheRest(),
  };
}
