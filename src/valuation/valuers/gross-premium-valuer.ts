import { CLAIM_PERIODS } from '../../actuarial/claims.js';
import { GrossPremiumReserve, type SignedStatus } from '../../actuarial/projection/gross-premium-reserve.js';
import { anniversary, type Moment, startOfMonth, yearsBy } from '../../actuarial/projection/moment.js';
import type { ProductMonths } from '../../actuarial/projection/product-months.js';
import type { ProjectedPolicy } from '../../actuarial/projection/project.js';
import { rollForward } from '../../actuarial/projection/projected-roll.js';
import { YearlyFlows } from '../../actuarial/projection/yearly-flows.js';
import type { RollForward } from '../../actuarial/roll-forward.js';
import { type CivilDate, completedMonths } from '../../calendar/dates.js';
import { shareGone } from '../../calendar/policy-time.js';
import { positionsOn } from '../../calendar/positions.js';
import { type Amount, POWERS_OF_TEN } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import type { GrossBasis } from './gross-basis.js';
import { type AnniversaryFigures, Figures, NO_NOTICES, type Valuer } from './valuer.js';

function momentOf(issue: CivilDate, date: CivilDate): Moment {
  return { month: completedMonths(issue, date), gone: shareGone(issue, date, 1), beforePayments: false };
}

const AT_ISSUE: Moment = { month: 0, gone: 0, beforePayments: false };

/** Projected cash flows, in minor units. The curve and inflation count from the run's valuation date, at any date. */
export class GrossPremiumValuer implements Valuer {
  readonly approach = 'gross_premium';
  readonly statesGrossPremium = true;
  survivorYears: number | undefined = undefined;
  notices = NO_NOTICES;
  /** The same policy without the basis's margins. */
  bestEstimate: Valuer | undefined = undefined;

  constructor(
    private readonly basis: GrossBasis,
    readonly product: ProductMonths,
    private readonly statuses: readonly SignedStatus[],
    readonly years: number,
  ) {}

  unitOf(): Amount {
    return 1;
  }

  reserveOf(policy: Policy): GrossPremiumReserve {
    const { basis, product } = this;
    const { annuity, atMaturity, refundAtMaturity } = product.benefits;
    // A guarantee runs to its end, even if the table of the only life left ends sooner.
    const months = Math.max(this.monthsOfCover(policy), 12 * (annuity?.certainUntil ?? 0));
    const sum = Number(policy.sumAssured);
    const premium = Number(policy.grossPremium ?? 0);
    const today = this.today(policy);
    const projected: ProjectedPolicy = {
      product: product.firstYears(Math.ceil(months / 12)),
      months,
      annuity,
      sum,
      premium,
      maturity: atMaturity * sum + refundAtMaturity * premium,
      expenses: basis.expenses,
      expenseUnit: policy.count * POWERS_OF_TEN[policy.currency.decimals],
      today,
      claimPeriod: CLAIM_PERIODS[basis.settings.claims](product.frequency),
    };
    return new GrossPremiumReserve(projected, this.statuses, basis.factorsFor(today), basis.table);
  }

  /** Always at the run's valuation date. */
  value(policy: Policy, _: CivilDate, figures: Figures, flows?: YearlyFlows): void {
    const reserve = this.reserveOf(policy);
    const { today, premium, maturity } = reserve.policy;
    const { now, last, next } = this.covers(policy, today)
      ? reserve.today(flows)
      : { now: heldAfterEnd(policy, reserve.policy), last: maturity, next: maturity };
    figures.duration = yearsBy(today);
    figures.netPremium = policy.paidUp ? 0 : premium;
    figures.valuationPremium = this.premiumIn(figures.duration, premium);
    figures.terminalReserve = last;
    figures.nextTerminalReserve = next;
    figures.unflooredReserve = now;
  }

  reserveAt(policy: Policy, date: CivilDate): number {
    const reserve = this.reserveOf(policy);
    const moment = date === this.basis.valuationDate ? reserve.policy.today : momentOf(policy.issueDate, date);
    return this.covers(policy, moment) ? reserve.at(moment) : heldAfterEnd(policy, reserve.policy);
  }

  atAnniversary(policy: Policy, t: number): AnniversaryFigures {
    const reserve = this.reserveOf(policy);
    return { terminalReserve: reserve.at(anniversary(t)), valuationPremium: this.premiumIn(t, reserve.policy.premium) };
  }

  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void {
    this.rollUntil(policy, from, momentOf(policy.issueDate, to), roll);
  }

  rollToUnpaid(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): number {
    const moment = momentOf(policy.issueDate, to);
    const end = moment.gone === 0 ? startOfMonth(moment.month) : moment;
    this.rollUntil(policy, from, end, roll);
    return this.covers(policy, end) ? this.reserveOf(policy).at(end) : this.reserveAt(policy, to);
  }

  private rollUntil(policy: Policy, from: CivilDate | undefined, end: Moment, roll: RollForward): void {
    const reserve = this.reserveOf(policy);
    const start = from === undefined ? anniversary(0) : momentOf(policy.issueDate, from);
    // The premiums are not set to balance, so a policy starts with the value of its expected profit or loss.
    if (from === undefined) roll.atIssue += reserve.at(start);
    rollForward(reserve, start, end, roll);
  }

  /** What is left of the present value after each year, moved to that year's end. */
  runOff(policy: Policy, date: CivilDate, addYear: (years: number, reserve: number) => void): void {
    const flows = new YearlyFlows();
    this.value(policy, date, new Figures(), flows);
    const { discounting } = this.basis;
    for (let years = flows.length - 1, left = 0; years > 0; years--) {
      left += flows.years[years].present_value;
      addYear(years, left / discounting.at(12 * years));
    }
  }

  /** False once the term has ended, or the lives have outlived their table. */
  covers(policy: Policy, { month }: Moment): boolean {
    return month < this.monthsOfCover(policy);
  }

  private monthsOfCover({ months }: Policy): number {
    return Math.min(months || 12 * this.years, 12 * this.years);
  }

  private today({ issueDate }: Policy): Moment {
    const { valuationDate } = this.basis;
    if (issueDate > valuationDate) return AT_ISSUE;
    const { duration, monthsGone, monthGone } = positionsOn(valuationDate).at(issueDate, 1);
    return { month: 12 * duration + monthsGone, gone: monthGone, beforePayments: false };
  }

  private premiumIn(t: number, premium: number): number {
    return t < this.years && 12 * t < this.product.paying ? premium : 0;
  }
}

/** The maturity; or, for an annuitant who has outlived the table, one more year's payments. */
function heldAfterEnd(policy: Policy, { annuity, sum, maturity }: ProjectedPolicy): number {
  return annuity && policy.months === 0 && policy.deaths !== ALL_DEAD ? sum : maturity;
}
