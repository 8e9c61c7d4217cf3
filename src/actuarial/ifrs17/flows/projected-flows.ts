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

/** The first row's deaths are those of the rest of its month. Times this, they are at the rate of a whole one. */
const wholeMonth = ({ gone }: Projection['from']): number => 1 / (1 - gone);

/** Moves the first year's selling costs out of the expenses. */
function addAcquisition(
  flows: PolicyFlows,
  { rows, length, from }: Projection,
  policy: ProjectedPolicy,
  sign: number,
): void {
  const [ofCommission, atIssue] = acquisitionShares(policy);
  for (let k = 0, month = from.month; k < length && month < 12; k++, month++) {
    const { paysAtStart, commission, expenses } = rows[k];
    const selling = paysAtStart ? ofCommission * commission + (month === 0 ? atIssue * expenses : 0) : 0;
    flows.lines.acquisition.addOnDay(month, sign * selling);
    flows.lines.expenses.addOnDay(month, -sign * selling);
  }
}

/** `repaysSurvivors`: it also pays on death, so what it pays on survival is repaid in all circumstances. */
function addTraditional(
  { lines }: PolicyFlows,
  { rows, length, from, onLapse }: Projection,
  policy: ProjectedPolicy,
  sign: number,
  repaysSurvivors: boolean,
): void {
  const { annuity, lapseAmounts, sum } = policy;
  const { onDay: claimsOnDay, evenly: claims } = lines.claims;
  const { onDay: investmentOnDay, evenly: investment } = lines.investment;
  const { onDay: expensesOnDay, evenly: expenses } = lines.expenses;
  const units = lines.units.evenly;
  let share = sign * wholeMonth(from);
  for (let k = 0, month = from.month; k < length; ) {
    const t = (month / 12) | 0;
    const inPayment = annuity !== undefined && t >= annuity.from;
    const survivors = repaysSurvivors || isGuaranteed(annuity, t) ? investmentOnDay : claimsOnDay;
    const byMonth = lapseAmounts !== undefined && !inPayment;
    const scaled = inPayment ? 0 : inYear(policy.surrenderScale, t) * sum;
    // Where there is no death benefit: the annuity payable, or the sum that is paid on maturity or illness.
    const otherCover = annuity === undefined || inPayment ? sum : 0;

    for (const yearEnd = Math.min(12 * t + 12, from.month + length); month < yearEnd; k++, month++) {
      const row = rows[k];
      if (row.paysAtStart === true) {
        lines.premium.addOnDay(month, -sign * row.premiums);
        expensesOnDay[month] += sign * (row.commission + row.expenses);
        survivors[month] += sign * row.annuities;
      }
      // A death benefit is an investment component up to the surrender value.
      const surrenderValue = byMonth ? onLapse[month] : scaled;
      const repaid = surrenderValue === 0 ? 0 : Math.min(row.deaths * surrenderValue, row.death_claims);
      investment[month] += share * repaid;
      claims[month] += share * (row.death_claims - repaid);
      expenses[month] += share * row.claim_expenses;
      units[month] += sign * row.inForce * (row.deathBenefit > 0 ? row.deathBenefit : otherCover);
      if (row.paysAtEnd === true) {
        claimsOnDay[month + 1] += sign * row.health_claims;
        expensesOnDay[month + 1] += sign * row.diagnosis_expenses;
        survivors[month + 1] += sign * row.survival_benefits;
        investmentOnDay[month + 1] += sign * row.surrenders;
      }
      share = sign;
    }
  }
}

/** The projection has the company's own flows. Here the whole premium comes in, and the fund is paid to all who leave. */
function addUnitLinked(
  { lines }: PolicyFlows,
  { rows, length, from }: Projection,
  policy: ProjectedPolicy,
  sign: number,
  growth: (month: number) => number,
): void {
  const { atEnd, rates } = policy.fund as NonNullable<ProjectedPolicy['fund']>;
  const { onDay: investmentOnDay, evenly: investment } = lines.investment;
  const { onDay: expensesOnDay, evenly: expenses } = lines.expenses;
  const [claims, units] = [lines.claims.evenly, lines.units.evenly];
  let share = sign * wholeMonth(from);
  for (let k = 0, month = from.month; k < length; ) {
    const t = (month / 12) | 0;
    const year = policy.product[t];
    const received = policy.premium * inYear(policy.premiumScale, t);
    const surrenderShare = 1 - inYear(rates.surrenderCharge, t);

    for (const yearEnd = Math.min(12 * t + 12, from.month + length); month < yearEnd; k++, month++) {
      const row = rows[k];
      if (row.paysAtStart === true) {
        lines.premium.addOnDay(month, sign * row.inForce * received * year[month - 12 * t].premium);
        expensesOnDay[month] += sign * (row.commission + row.expenses);
      }
      // A death is paid the fund of the middle of what is projected of its month.
      const fund = atEnd[month] / Math.sqrt(k === 0 ? growth(month) ** (1 - from.gone) : growth(month));
      const funds = row.deaths * fund;
      investment[month] += share * funds * surrenderShare;
      claims[month] += share * (row.death_claims + funds * (1 - surrenderShare));
      expenses[month] += share * row.claim_expenses;
      units[month] += sign * row.inForce * (row.deathBenefit + fund);

      // The company keeps a surrender charge, and adds any guarantee to the maturity.
      const leaving = row.inForce - row.deaths - (k + 1 < length ? rows[k + 1].inForce : 0);
      const added = row.paysAtEnd === true ? row.surrenders + row.survival_benefits : 0;
      investmentOnDay[month + 1] += sign * (leaving * atEnd[month] + added);
      share = sign;
    }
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
  const { claims, expenses, investment, units } = flows.lines;
  if (policy.fund) addUnitLinked(flows, projection, policy, sign, growth);
  else addTraditional(flows, projection, policy, sign, repaysSurvivors);
  if (projection.from.month < 12) addAcquisition(flows, projection, policy, sign);
  for (const line of [claims, expenses, investment, units]) line.reach(projection.from.month + projection.length);
}

/** As the reinsurer sees the treaty: our premiums come in, and the recoveries are its claims. */
export function addCededFlows(flows: PolicyFlows, future: DiscountedProjection, sign: number, treaty: Treaty): void {
  const { premium, claims, units } = flows.lines;
  const { rows, from } = future.projection;
  cededValue(future, treaty, (k, paid, recovered, ceded) => {
    const month = from.month + k;
    premium.addOnDay(month, sign * paid);
    claims.evenly[month] += sign * recovered * (k === 0 ? wholeMonth(from) : 1);
    units.evenly[month] += sign * rows[k].inForce * ceded;
    claims.reach(month + 1);
    units.reach(month + 1);
  });
}
