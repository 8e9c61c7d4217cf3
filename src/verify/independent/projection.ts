import type { Contract, Setting } from './contract.js';
import { type Discounting, discountingOf } from './discounting.js';
import { type Exact, exact, larger, ONE, overMonths, remembered, smaller, sum, ZERO } from './exact.js';
import type { ByYear } from './plain-rates.js';
import type { Survival } from './survival.js';

/** Of the flows from some moment on, for a policy that is then in force. They are discounted to the valuation date. */
export interface Values {
  readonly flows: Exact;
  /** The greatest of 0 and the values of the flows up to each month's end. */
  readonly greatest: Exact;
  /** A treaty's recoveries less its premiums. */
  readonly ceded: Exact;
}

const NOTHING: Values = { flows: ZERO, greatest: ZERO, ceded: ZERO };
const TWELVE = exact(12);

/** Values a contract backwards from its end: a month's own flows, plus the next month's value for those who stay. */
export class Projection {
  readonly discounting: Discounting;
  private readonly incidence: ByYear;
  private readonly diagnosedInMonth: ByYear;
  private readonly lapsingInMonth: ByYear;
  private readonly treaty: { share: Exact; retention: ByYear; rate: ByYear } | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly contract: Contract,
  ) {
    const { policy, clock, rates } = setting;
    const { product, basis } = policy.productBasis;
    const loaded = (stated: ByYear, margin = 0): ByYear =>
      remembered((t) => smaller(ONE, stated(t).times(ONE.plus(margin))));
    const monthly = (yearly: ByYear): ByYear => remembered((t) => ONE.minus(overMonths(ONE.minus(yearly(t)), 1)));
    this.discounting = discountingOf(basis, clock);
    this.incidence = loaded(rates.of(product.incidence), basis.margins?.morbidity);
    this.diagnosedInMonth = monthly(this.incidence);
    this.lapsingInMonth = monthly(loaded(rates.of(basis.lapse), basis.margins?.lapse));
    this.treaty = product.reinsurance && {
      share: exact(product.reinsurance.share),
      retention: rates.amounts(product.reinsurance.retention),
      rate: rates.of(product.reinsurance.rates),
    };
  }

  /** On one status: the values now, and from just before each month from `first` on. */
  on(status: Survival, first: number): { now: Values; before(month: number): Values } {
    const current = this.setting.clock.months;
    const end = Math.min(this.contract.endsAt, 12 * status.q.length);
    const values = new Map<number, Values>();
    const before = (month: number): Values => values.get(month) ?? NOTHING;
    for (let month = end - 1; month >= first; month--) values.set(month, this.month(status, month, before(month + 1)));
    return { now: current < end ? this.month(status, current, before(current + 1), true) : NOTHING, before };
  }

  /** An annuity's guaranteed payments from month `first` on; with `begun`, that month's start is past. */
  guaranteed(first: number, begun = false): Exact {
    const { annuity } = this.setting.payments;
    if (!annuity || first < 12 * annuity.from) return ZERO;
    const late = Number(annuity.late);
    return sum(begun && !late ? first + 1 : first, 12 * annuity.certainUntil, (month) =>
      ((month + late) * annuity.m) % 12 === 0 ? this.discounting.atStart(month + late) : 0,
    )
      .times(String(this.setting.policy.sumAssured))
      .div(annuity.m);
  }

  /** With `begun`, only the share u of the month that is left after the valuation date. */
  private month(status: Survival, month: number, next: Values, begun = false): Values {
    const { discounting, treaty } = this;
    const { clock, payments } = this.setting;
    const amounts = this.contract.amountsIn(month);
    const [t, r, q] = [Math.floor(month / 12), month % 12, status.q[Math.floor(month / 12)]];
    const u = begun ? ONE.minus(clock.monthGone) : ONE;

    // Deaths are uniform in the year: u·(q/12)/(1 − (r + 1 − u)·q/12).
    const deaths = (begun ? q.times(u) : q).div(TWELVE.minus(q.times(begun ? clock.monthGone.plus(r) : r)));
    const alive = ONE.minus(deaths);
    const diagnosed = begun ? ONE.minus(overMonths(ONE.minus(this.incidence(t)), u)) : this.diagnosedInMonth(t);
    const diagnoses = alive.times(diagnosed);
    const left = alive.minus(diagnoses);
    const lapses = amounts.onLapse ? left.times(this.lapsingInMonth(t)) : ZERO;
    const staying = left.minus(lapses);

    const paid = payments.claimPaid(month);
    const atOnce = (): Exact => (begun ? discounting.duringTheRest() : discounting.during(month));
    const perDeath = deaths.times(paid === undefined ? atOnce() : discounting.atStart(paid));
    const atStart = begun ? ZERO : discounting.atStart(month);
    const atEnd = diagnoses
      .times(amounts.onDiagnosis)
      .plus(amounts.claimCost.times(alive).times(u))
      .plus(left.times(amounts.onSurvival))
      .plus(lapses.times(amounts.onLapse ?? ZERO));
    const own = atStart
      .times(amounts.atStart)
      .plus(perDeath.times(amounts.onDeath))
      .plus(atEnd.times(discounting.atStart(month + 1)));
    const annuityStarts = payments.annuity && month + 1 === 12 * payments.annuity.from;

    // share·max(0, death benefit − retention) is recovered on death, for a twelfth of the rate.
    const ceded = treaty ? treaty.share.times(larger(ZERO, amounts.atRisk.minus(treaty.retention(t)))) : ZERO;
    const ownCeded =
      treaty && !ceded.isZero() ? ceded.times(perDeath.minus(atStart.times(treaty.rate(t)).div(12))) : ZERO;
    return {
      flows: own.plus(staying.times(annuityStarts ? next.flows.plus(this.guaranteed(month + 1)) : next.flows)),
      greatest: larger(ZERO, own.plus(staying.times(next.greatest))),
      ceded: ownCeded.plus(staying.times(next.ceded)),
    };
  }
}
