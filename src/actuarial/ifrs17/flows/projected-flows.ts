import { isGuaranteed } from '../../products/product.js';
import type { DiscountedProjection } from '../../projection/discounted-projection.js';
import type { ProjectedPolicy } from '../../projection/project.js';
import type { Projection } from '../../projection/projection.js';
import { cededValue, type Treaty } from '../../projection/treaty.js';
import { inYear } from '../../rates/rate-table.js';
import type { PolicyFlows } from './policy-flows.js';

// A projection's lines, sorted into the types of IFRS 17. Each function adds one status, times its sign.

/** The shares of the first year's commission, and of the expenses at issue, that are above the renewal level. */
function acquisitionShares({ expenses, product, sum, expenseUnit }: ProjectedPolicy): [number, number] {
  const [first, renewal] = expenses.years;
  const share = (own: number, usual: number): number => (own > usual ? 1 - usual / own : 0);
  // With no later premium, there is no renewal commission.
  const renews = product[1]?.some(({ premium }) => premium > 0);
  const monthly = first.monthlyPerPolicy * expenseUnit + first.monthlyOfSum * sum;
  const [atIssue, yearly] = [first, renewal].map(({ perPolicy, ofSum }) => perPolicy * expenseUnit + ofSum * sum);
  return [share(first.ofPremium, renews ? renewal.ofPremium : 0), share(atIssue + monthly, yearly + monthly)];
}

function addExpenses(
  flows: PolicyFlows,
  { rows, length, from }: Projection,
  policy: ProjectedPolicy,
  sign: number,
): void {
  const { acquisition, expenses } = flows.lines;
  const [ofCommission, atIssue] = from.month < 12 ? acquisitionShares(policy) : [0, 0];
  for (let k = 0, month = from.month; k < length; k++, month++) {
    const row = rows[k];
    if (row.paysAtStart) {
      const selling = month < 12 ? ofCommission * row.commission + (month === 0 ? atIssue * row.expenses : 0) : 0;
      acquisition.addOnDay(month, sign * selling);
      expenses.addOnDay(month, sign * (row.commission + row.expenses - selling));
    }
    expenses.addEvenly(month, sign * row.claim_expenses * wholeMonth(from, k));
    if (row.paysAtEnd) expenses.addOnDay(month + 1, sign * row.diagnosis_expenses);
  }
}

/** The first row's deaths are those of the rest of its month. Times this, they are at the rate of a whole one. */
const wholeMonth = ({ gone }: Projection['from'], k: number): number => (k === 0 ? 1 / (1 - gone) : 1);

/** `repaysSurvivors`: it also pays on death, so what it pays on survival is repaid in all circumstances. */
function addBenefits(
  flows: PolicyFlows,
  { rows, length, from, onLapse }: Projection,
  policy: ProjectedPolicy,
  sign: number,
  repaysSurvivors: boolean,
): void {
  const { premium, claims, investment, units } = flows.lines;
  const { annuity, lapseAmounts, sum } = policy;
  for (let k = 0, month = from.month; k < length; ) {
    const t = (month / 12) | 0;
    const inPayment = annuity !== undefined && t >= annuity.from;
    const survivors = repaysSurvivors || isGuaranteed(annuity, t) ? investment : claims;
    const scaled = inYear(policy.surrenderScale, t) * sum;
    // Where there is no death benefit: the annuity payable, or the sum that is paid on maturity or illness.
    const otherCover = annuity === undefined || inPayment ? sum : 0;

    for (const yearEnd = 12 * t + 12; k < length && month < yearEnd; k++, month++) {
      const row = rows[k];
      if (row.paysAtStart) {
        premium.addOnDay(month, -sign * row.premiums);
        survivors.addOnDay(month, sign * row.annuities);
      }
      const surrenderValue = inPayment ? 0 : lapseAmounts ? onLapse[month] : scaled;
      const repaid = Math.min(row.death_claims, row.deaths * surrenderValue);
      const share = sign * wholeMonth(from, k);
      investment.addEvenly(month, share * repaid);
      claims.addEvenly(month, share * (row.death_claims - repaid));
      units.addEvenly(month, sign * row.inForce * (row.deathBenefit > 0 ? row.deathBenefit : otherCover));
      if (row.paysAtEnd) {
        claims.addOnDay(month + 1, sign * row.health_claims);
        survivors.addOnDay(month + 1, sign * row.survival_benefits);
        investment.addOnDay(month + 1, sign * row.surrenders);
      }
    }
  }
}

/** The projection has the company's own flows. Here the whole premium comes in, and the fund is paid to all who leave. */
function addUnitLinked(
  flows: PolicyFlows,
  { rows, length, from }: Projection,
  policy: ProjectedPolicy,
  sign: number,
  growth: (month: number) => number,
): void {
  const { premium, claims, investment, units } = flows.lines;
  const { atEnd, rates } = policy.fund as NonNullable<ProjectedPolicy['fund']>;
  for (let k = 0, month = from.month; k < length; k++, month++) {
    const row = rows[k];
    const t = (month / 12) | 0;
    if (row.paysAtStart) {
      const due = policy.premium * policy.product[t][month - 12 * t].premium;
      premium.addOnDay(month, sign * row.inForce * due * inYear(policy.premiumScale, t));
    }
    // Deaths are paid the fund of the middle of what is projected of the month.
    const fund = atEnd[month] / Math.sqrt(k === 0 ? growth(month) ** (1 - from.gone) : growth(month));
    const repaid = row.deaths * fund * (1 - inYear(rates.surrenderCharge, t));
    const share = sign * wholeMonth(from, k);
    investment.addEvenly(month, share * repaid);
    claims.addEvenly(month, share * (row.death_claims + row.deaths * fund - repaid));
    units.addEvenly(month, sign * row.inForce * (row.deathBenefit + fund));

    // The company keeps a surrender charge, and adds any guarantee to the maturity.
    const leaving = row.inForce - row.deaths - (k + 1 < length ? rows[k + 1].inForce : 0);
    const added = row.paysAtEnd ? row.surrenders + row.survival_benefits : 0;
    investment.addOnDay(month + 1, sign * (leaving * atEnd[month] + added));
  }
}

export interface FlowRules {
  readonly repaysSurvivors: boolean;
  /** Of a unit fund: its factor for each policy month. */
  readonly growth: (month: number) => number;
}

export function addProjectedFlows(
  flows: PolicyFlows,
  { projection, policy }: DiscountedProjection,
  sign: number,
  { repaysSurvivors, growth }: FlowRules,
): void {
  addExpenses(flows, projection, policy, sign);
  if (policy.fund) addUnitLinked(flows, projection, policy, sign, growth);
  else addBenefits(flows, projection, policy, sign, repaysSurvivors);
}

/** As the reinsurer sees the treaty: our premiums come in, and the recoveries are its claims. */
export function addCededFlows(flows: PolicyFlows, future: DiscountedProjection, sign: number, treaty: Treaty): void {
  const { premium, claims, units } = flows.lines;
  const { rows, from } = future.projection;
  cededValue(future, treaty, (k, paid, recovered, ceded) => {
    premium.addOnDay(from.month + k, sign * paid);
    claims.addEvenly(from.month + k, sign * recovered * wholeMonth(from, k));
    units.addEvenly(from.month + k, sign * rows[k].inForce * ceded);
  });
}
