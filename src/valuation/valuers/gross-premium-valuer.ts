import { type CashFlows, FLOW_WIDTH, noCashFlows, PRESENT_VALUE } from '../../actuarial/projection/cash-flows.js';
import { rollWithinYear } from '../../actuarial/projection/projected-roll.js';
import type { Holding, Projection } from '../../actuarial/projection/projection.js';
import type { RollForward } from '../../actuarial/roll-forward.js';
import { type CivilDate, completedMonths } from '../../calendar/dates.js';
import { shareGone } from '../../calendar/policy-time.js';
import { positionsOn } from '../../calendar/positions.js';
import { type Amount, POWERS_OF_TEN } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import { type AnniversaryFigures, type Figures, NO_NOTICES, type Valuer } from './valuer.js';

const AT_ISSUE = { duration: 0, months: 0 };
const ownFlows = noCashFlows();

type Moment = Pick<Holding, 'year' | 'months'>;

function momentOf(issue: CivilDate, date: CivilDate): Moment {
  const months = completedMonths(issue, date);
  return { year: Math.floor(months / 12), months: (months % 12) + shareGone(issue, date, 1) };
}

/** Projected cash flows, in minor units. The curve and inflation count from the run's valuation date, at any date. */
export class GrossPremiumValuer implements Valuer {
  notices = NO_NOTICES;

  constructor(
    readonly projection: Projection,
    private readonly valuationDate: CivilDate,
    /** The same policy without the basis's margins. */
    readonly bestEstimate?: Valuer,
  ) {}

  get years(): number {
    return this.projection.term;
  }

  unitOf(): Amount {
    return 1;
  }

  holdingOf(policy: Policy): Holding {
    const { issueDate } = policy;
    const { duration: year, months } =
      issueDate > this.valuationDate ? AT_ISSUE : positionsOn(this.valuationDate).at(issueDate, 1);
    const count = policy.count * POWERS_OF_TEN[policy.currency.decimals];
    return { sum: Number(policy.sumAssured), premium: Number(policy.grossPremium ?? 0), count, year, months };
  }

  value(policy: Policy, date: CivilDate, figures: Figures, flows?: CashFlows): void {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    const { year, months } = date === this.valuationDate ? holding : momentOf(policy.issueDate, date);
    figures.duration = year;
    figures.netPremium = policy.paidUp ? 0 : holding.premium;
    figures.valuationPremium = this.premiumIn(year, holding);
    if (year >= projection.term || months >= projection.years.at(year).pattern.months) {
      figures.terminalReserve = figures.nextTerminalReserve = projection.atEnd(holding);
      figures.unflooredReserve = projection.atEnd(holding, policy.deaths !== ALL_DEAD);
      return;
    }
    const { now, start, next } = projection.reserves(holding, year, months, flows);
    figures.terminalReserve = start;
    figures.nextTerminalReserve = next;
    figures.unflooredReserve = now;
  }

  reserveAt(policy: Policy, date: CivilDate): number {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    const { year, months } = date === this.valuationDate ? holding : momentOf(policy.issueDate, date);
    const over = year >= projection.term || months >= projection.years.at(year).pattern.months;
    return over
      ? projection.atEnd(holding, policy.deaths !== ALL_DEAD)
      : projection.reserves(holding, year, months).now;
  }

  atAnniversary(policy: Policy, t: number): AnniversaryFigures {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    const terminalReserve = t < projection.term ? projection.reserves(holding, t, 0).start : projection.atEnd(holding);
    return { terminalReserve, valuationPremium: this.premiumIn(t, holding) };
  }

  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    const start = from === undefined ? { year: 0, months: -1 } : momentOf(policy.issueDate, from);
    const end = momentOf(policy.issueDate, to);
    // The premiums are not set to balance, so a policy starts with the value of its expected profit or loss.
    if (from === undefined) roll.atIssue += this.atAnniversary(policy, 0).terminalReserve;
    for (let t = start.year; t <= end.year && t < projection.term; t++) {
      const until = t === end.year ? end.months : projection.years.at(t).pattern.months;
      rollWithinYear(projection, holding, t, t === start.year ? start.months : -1, until, roll);
    }
  }

  /** What is left of the present value after each year, moved to that year's end. */
  runOff(policy: Policy, _: CivilDate, addYear: (years: number, reserve: number) => void): void {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    if (holding.year >= projection.term) return;
    projection.reserves(holding, holding.year, holding.months, ownFlows.fill(0));
    for (let years = projection.term - holding.year - 1, left = 0; years > 0; years--) {
      left += ownFlows[(years + 1) * FLOW_WIDTH + PRESENT_VALUE];
      addYear(years, left / projection.values.discounting.at(12 * years));
    }
  }

  private premiumIn(t: number, { premium }: Holding): number {
    return t < this.projection.term && this.projection.years.at(t).pattern.premiumMonths > 0 ? premium : 0;
  }
}
