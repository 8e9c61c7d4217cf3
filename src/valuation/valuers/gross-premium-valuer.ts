import { rollWithinYear } from '../../actuarial/projection/projected-roll.js';
import type { FlowSink, Holding, Projection } from '../../actuarial/projection/projection.js';
import type { Roll } from '../../actuarial/roll.js';
import { type CivilDate, completedMonths } from '../../calendar/dates.js';
import { shareGone } from '../../calendar/policy-time.js';
import type { Amount } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import { type Figures, NO_NOTICES, type ScheduleFigures, type Valuer } from './valuer.js';

type Moment = Pick<Holding, 'year' | 'months'>;

export function momentOf(issue: CivilDate, date: CivilDate): Moment {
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
    const { year, months } = momentOf(policy.issueDate, Math.max(policy.issueDate, this.valuationDate));
    const count = policy.count * 10 ** policy.currency.decimals;
    return { sum: Number(policy.sumAssured), premium: Number(policy.grossPremium ?? 0), count, year, months };
  }

  value(policy: Policy, date: CivilDate, figures: Figures, sink?: FlowSink): void {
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
    const { now, start, next } = projection.reserves(holding, year, months, sink);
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

  atAnniversary(policy: Policy, t: number): ScheduleFigures {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    const terminalReserve = t < projection.term ? projection.reserves(holding, t, 0).start : projection.atEnd(holding);
    return { terminalReserve, valuationPremium: this.premiumIn(t, holding) };
  }

  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: Roll): void {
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
  runOff(policy: Policy, _: CivilDate, hear: (years: number, reserve: number) => void): void {
    const { projection } = this;
    const holding = this.holdingOf(policy);
    if (holding.year >= projection.term) return;
    const byYear = new Float64Array(projection.term - holding.year + 1);
    projection.reserves(holding, holding.year, holding.months, {
      add: (_stream, year, _cash, present) => (byYear[year] += present),
    });
    for (let years = byYear.length - 2, left = 0; years > 0; years--) {
      left += byYear[years + 1];
      hear(years, left / projection.values.discounting.at(12 * years));
    }
  }

  private premiumIn(t: number, { premium }: Holding): number {
    return t < this.projection.term && this.projection.years.at(t).pattern.premiumMonths > 0 ? premium : 0;
  }
}
