import { addProjectedExits, type ExpectedExits } from '../../actuarial/expected-exits.js';
import { goesByYears, YearlyReserve } from '../../actuarial/projection/by-years/yearly-reserve.js';
import { GrossPremiumReserve, type SignedStatus } from '../../actuarial/projection/gross-premium-reserve.js';
import { anniversary, type Moment, startOfMonth, yearsBy } from '../../actuarial/projection/moment.js';
import type { ProjectedPolicy } from '../../actuarial/projection/project.js';
import { rollForward } from '../../actuarial/projection/projected-roll.js';
import { surrenderValueOf } from '../../actuarial/projection/surrender-value.js';
import type { FundPolicy } from '../../actuarial/projection/unit-fund.js';
import type { YearlyFlows } from '../../actuarial/projection/yearly-flows.js';
import { inYear } from '../../actuarial/rates/rate-table.js';
import type { RollForward } from '../../actuarial/roll-forward.js';
import { type CivilDate, completedMonths } from '../../calendar/dates.js';
import { shareGone } from '../../calendar/policy-time.js';
import { positionsOn } from '../../calendar/positions.js';
import type { Amount } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import { type GrossContract, projectedPolicy } from './projected-policy.js';
import { type AddYear, type AnniversaryFigures, type Figures, NO_NOTICES, type Valuer } from './valuer.js';

function momentOf(issue: CivilDate, date: CivilDate): Moment {
  return { month: completedMonths(issue, date), gone: shareGone(issue, date, 1), beforePayments: false };
}

const AT_ISSUE: Moment = { month: 0, gone: 0, beforePayments: false };

/**
 * Projected cash flows, in minor units. The curve and inflation count from the run's valuation date, at any date.
 * Of a unit-linked policy they are the company's own flows: only the terminal reserves include the fund.
 */
export class GrossPremiumValuer implements Valuer {
  readonly approach = 'gross_premium';
  readonly statesGrossPremium = true;
  survivorYears: number | undefined = undefined;
  notices = NO_NOTICES;
  /** The same policy without the basis's margins. */
  bestEstimate: Valuer | undefined = undefined;

  constructor(
    readonly contract: GrossContract,
    readonly statuses: readonly SignedStatus[],
    readonly years: number,
  ) {}

  unitOf(): Amount {
    return 1;
  }

  reserveOf(policy: Policy, growth?: FundPolicy['growth']): GrossPremiumReserve {
    const { basis, product } = this.contract;
    // A guarantee runs to its end, even if the table of the only life left ends sooner.
    const months = Math.max(this.monthsOfCover(policy), 12 * (product.benefits.annuity?.certainUntil ?? 0));
    const { issueDate, statedAt } = policy;
    const today = this.today(policy);
    const stated =
      statedAt === basis.valuationDate ? today : statedAt === 0 ? anniversary(0) : momentOf(issueDate, statedAt);
    const projected = projectedPolicy(this.contract, policy, months, today, stated, growth);
    const byYears = this.statuses.length === 1 && product.isLevelByYear && goesByYears(projected);
    const Reserve = byYears ? YearlyReserve : GrossPremiumReserve;
    basis.latest = new Reserve(projected, this.statuses, basis.factorsFor(today), basis.table);
    return basis.latest;
  }

  /** Always at the run's valuation date. */
  value(policy: Policy, _: CivilDate, figures: Figures, flows?: YearlyFlows): void {
    const reserve = this.reserveOf(policy);
    const projected = reserve.policy;
    const { today, premium, maturity, fund } = projected;
    const covered = this.covers(policy, today);
    const held = covered ? 0 : heldAfterEnd(policy, projected);
    const { now, last, next, ceded, financing } = covered
      ? reserve.today(flows)
      : { now: held, last: maturity, next: maturity, ceded: 0, financing: held };
    figures.duration = yearsBy(today);
    figures.netPremium = policy.paidUp ? 0 : premium;
    figures.valuationPremium = this.premiumIn(figures.duration, policy, projected);
    figures.terminalReserve = last;
    figures.nextTerminalReserve = next + fundAt(projected, figures.duration + 1);
    figures.unflooredReserve = now;
    figures.cededReserve = ceded;
    figures.financingReserve = financing;
    figures.surrenderValue =
      covered && (fund || !policy.waived)
        ? surrenderValueOf(projected, Number(policy.fundValue), this.contract.basis.table)
        : 0;
    figures.fundRunsOut = fund !== undefined && fund.lastsUntil < Math.min(projected.months, today.month + 13);
  }

  reserveAt(policy: Policy, date: CivilDate): number {
    const reserve = this.reserveOf(policy);
    const moment = date === this.contract.basis.valuationDate ? reserve.policy.today : momentOf(policy.issueDate, date);
    return this.covers(policy, moment) ? reserve.at(moment) : heldAfterEnd(policy, reserve.policy);
  }

  atAnniversary(policy: Policy, t: number): AnniversaryFigures {
    const reserve = this.reserveOf(policy);
    const { fund, today } = reserve.policy;
    const known = !fund || t > yearsBy(today);
    return {
      terminalReserve: known ? reserve.at(anniversary(t)) + fundAt(reserve.policy, t) : Number.NaN,
      valuationPremium: this.premiumIn(t, policy, reserve.policy),
    };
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

  expectExits(policy: Policy, from: CivilDate | undefined, to: CivilDate, exits: ExpectedExits): void {
    const start = from === undefined ? anniversary(0) : momentOf(policy.issueDate, from);
    addProjectedExits(this.reserveOf(policy), start, momentOf(policy.issueDate, to), exits);
  }

  /** What is left of the present value after each year, moved to that year's end. */
  runOff(policy: Policy, _: CivilDate, addYear: AddYear, flows: YearlyFlows): void {
    const { basis } = this.contract;
    const funds = this.contract.rates.fund && flows.length > 0 ? fundsInForce(this.reserveOf(policy)) : undefined;
    for (let years = flows.length - 1, left = 0; years > 0; years--) {
      left += flows.years[years].present_value;
      // A fund's later profits cannot pay for an earlier year's loss.
      if (funds && basis.settings.floor === 'zero') left = Math.max(0, left);
      addYear(years, left / basis.discountAfter(years), funds?.[years]);
    }
  }

  /** False once the term has ended, or the lives have outlived their table. */
  covers(policy: Policy, { month }: Moment): boolean {
    return month < this.monthsOfCover(policy);
  }

  private monthsOfCover({ months }: Policy): number {
    return Math.min(months || 12 * this.years, 12 * this.years);
  }

  today({ issueDate }: Policy): Moment {
    const { valuationDate } = this.contract.basis;
    if (issueDate > valuationDate) return AT_ISSUE;
    const { duration, monthsGone, monthGone } = positionsOn(valuationDate).at(issueDate, 1);
    return { month: 12 * duration + monthsGone, gone: monthGone, beforePayments: false };
  }

  /** What the contract asks for, whatever share of it is expected to come in. */
  private premiumIn(t: number, policy: Policy, { premium, premiumScale, premiumBase, fund }: ProjectedPolicy): number {
    if (policy.paidUp || t >= this.years || 12 * t >= this.contract.product.paying) return 0;
    return fund ? premium : premium * (inYear(premiumScale, t) / premiumBase);
  }
}

/** The fund at anniversary t, or at the end of the cover if that is sooner. */
function fundAt({ fund, months }: ProjectedPolicy, t: number): number {
  const month = Math.min(12 * t, months);
  return fund === undefined || (month < months && month >= fund.lastsUntil) ? 0 : fund.atEnd[month - 1];
}

/** The fund that is expected to be held 0, 1, 2, … years after the valuation date. */
function fundsInForce(reserve: GrossPremiumReserve): number[] {
  const { today, fund } = reserve.policy;
  const { rows, length } = reserve.projected(reserve.statuses[0], today).projection;
  return Array.from({ length: Math.ceil(length / 12) }, (_, years) => {
    const { inForce, deaths } = rows[12 * years];
    return (inForce - today.gone * deaths) * (fund?.during(today.month + 12 * years, today.gone) ?? 0);
  });
}

/** The maturity. One who has outlived the table is held at a year's annuity, or at a fund's sum at risk. */
export function heldAfterEnd(policy: Policy, { annuity, sum, maturity, fund }: ProjectedPolicy): number {
  if (fund && policy.months === 0) return fund.rates.greaterOf ? Math.max(0, sum - Number(policy.fundValue)) : sum;
  return annuity && policy.months === 0 && policy.deaths !== ALL_DEAD ? sum : maturity;
}
