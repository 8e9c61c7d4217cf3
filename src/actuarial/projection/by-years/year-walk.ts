import { inYear } from '../../rates/rate-table.js';
import type { Decrements } from '../assumptions.js';
import { yearsBy } from '../moment.js';
import type { MonthlyFactors } from '../monthly-factors.js';
import type { ProjectedPolicy } from '../project.js';
import type { YearlyFlows } from '../yearly-flows.js';
import { patternOf } from './year-pattern.js';
import { YearSums } from './year-sums.js';

/**
 * The steps of `project`, a policy year at a time, for cover whose amounts are level within each year. Its values are
 * at the valuation date, for a policy that is in force as the first year walked begins. One serves every policy in turn.
 */
export class YearWalk {
  readonly sums = new YearSums();
  premiumsValue = 0.5;
  /** If the walk began with the current policy year: the shares in force today, and at the next anniversary. */
  inForceToday = 0.5;
  inForceNext = 0.5;
  private timedPremiums = 0.5;

  /** From the policy year that is `first` after the current one. Without `byYear`, it gives only the value. */
  over(policy: ProjectedPolicy, status: Decrements, factors: MonthlyFactors, first: number, byYear: boolean): void {
    const { product, sum, today, surrenderScale, premiumScale } = policy;
    const { years: costsByYear, inflation, per_claim } = policy.expenses;
    const { survival, lapses } = status;
    const { sums } = this;
    const { columns } = sums;
    const thisYear = yearsBy(today);
    const cut = today.month - 12 * thisYear;
    const years = ((policy.months + 11) / 12) | 0;
    const lastChange = Math.max(lapses.length, surrenderScale.length, premiumScale.length, costsByYear.length) - 1;
    factors.cover(-cut, policy.months - today.month + 11);
    sums.begin(factors, cut, years - thisYear, byYear);
    this.premiumsValue = this.timedPremiums = 0;
    let inForce = 1;
    let prices = policy.expenseUnit;
    for (let j = 0; j < first; j++) prices *= 1 + inflation;

    for (let t = thisYear + first; t < years; ) {
      // The rates and costs of a stretch of years in which only mortality and prices change.
      const year = product[t];
      const surrenderShare = inYear(surrenderScale, t);
      const pattern = patternOf(year, inYear(lapses, t), surrenderShare > 0, policy.claimPeriod);
      const received = (policy.premium * inYear(premiumScale, t)) / policy.premiumBase;
      const costs = costsByYear[Math.min(t, costsByYear.length - 1)];
      sums.from = t - thisYear;
      do {
        const q = t < survival.length ? 1 - survival[t] : 1;
        sums.inForce[t - thisYear] = inForce;
        sums.dying[t - thisYear] = (inForce * q) / 12;
        sums.prices[t - thisYear] = prices;
        inForce *= (1 - q) * pattern.notLapsed;
        prices *= 1 + inflation;
      } while (++t < years && t > lastChange && product[t] === year);
      sums.until = t - thisYear;
      if (sums.from === 0) {
        this.inForceToday = pattern.left[cut] * (1 - (cut + today.gone) * sums.dying[0]);
        this.inForceNext = pattern.notLapsed * (1 - 12 * sums.dying[0]);
      }

      sums.add(pattern.premiums, columns.premiums, -received, received * costs.ofPremium, 0);
      this.premiumsValue -= received * sums.valueOfOne;
      this.timedPremiums -= received * sums.timedOfOne;
      sums.addAtAnniversaries(costs.ofSum * sum, costs.perPolicy);
      sums.add(pattern.monthStarts, columns.expenses, 0, costs.monthlyOfSum * sum, costs.monthlyPerPolicy);
      sums.add(pattern.deaths, columns.claims, pattern.deathBenefit * sum, 0, per_claim);
      sums.add(pattern.survivalBenefits, columns.survival_benefits, sum, 0, 0);
      sums.add(pattern.surrenders, columns.surrenders, surrenderShare * sum, 0, 0);
      if (t < years) continue;
      sums.from = sums.until - 1;
      sums.add(pattern.yearEnd, columns.survival_benefits, policy.maturity, 0, 0);
    }
  }

  /** Writes so many years of the cash flows, for a policy that is in force at the valuation date. */
  writeTo(flows: YearlyFlows, years: number): void {
    const { premiums, claims, survival_benefits, surrenders, expenses, present_value } = this.sums.columns;
    const scale = 1 / this.inForceToday;
    flows.use(years);
    for (let y = 1; y <= years; y++) {
      const year = flows.years[y - 1];
      year.premiums = scale * premiums[y];
      year.claims = scale * claims[y];
      year.survival_benefits = scale * survival_benefits[y];
      year.surrenders = scale * surrenders[y];
      year.expenses = scale * expenses[y];
      year.present_value = scale * present_value[y];
    }
    flows.value = scale * this.sums.value;
    flows.timedValue = scale * this.sums.timed;
    flows.premiumsValue = scale * this.premiumsValue;
    flows.timedPremiumsValue = scale * this.timedPremiums;
  }
}
