import type { YearlyFlows } from '../actuarial/projection/yearly-flows.js';
import { type Minor, minus } from '../money/minor-units.js';
import type { LineOf, Tables } from './tally.js';

/** Math.round would branch on every amount, which costs more than the rest of the sum. */
const nearest = (amount: number): number => Math.floor(amount + 0.5);

/** Adds up the cash flows of one currency. Each policy's are rounded first, so no total depends on the chunks. */
export class CashFlowTotals {
  private readonly years: LineOf<'cashFlows'>[] = [];
  private readonly durations: LineOf<'durations'>;

  constructor(
    private readonly tables: Tables,
    private readonly currency: string,
  ) {
    this.durations = tables.durations.line({ currency });
  }

  /** `reserve` is the policy's before floors. Its years' present values are rounded so as to add up to it. */
  add(flows: YearlyFlows, reserve: Minor): void {
    const { years } = flows;
    while (this.years.length < flows.length)
      this.years.push(this.tables.cashFlows.line({ currency: this.currency, year: this.years.length + 1 }));
    let left = 0;
    let later = 0;
    for (let y = flows.length - 1; y >= 0; y--) {
      const year = years[y];
      const totals = this.years[y];
      totals.premiums.add(nearest(year.premiums));
      totals.claims.add(nearest(year.claims));
      totals.survival_benefits.add(nearest(year.survival_benefits));
      totals.surrenders.add(nearest(year.surrenders));
      totals.expenses.add(nearest(year.expenses));
      left += year.present_value;
      totals.present_value.add(y > 0 ? nearest(left) - later : minus(reserve, later));
      later = nearest(left);
    }
    this.durations.value.add(later);
    this.durations.timed_value.add(nearest(flows.timedValue));
    this.durations.premiums_value.add(nearest(flows.premiumsValue));
    this.durations.timed_premiums_value.add(nearest(flows.timedPremiumsValue));
  }
}
