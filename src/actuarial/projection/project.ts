import { type Annuity, isGuaranteed } from '../products/product.js';
import type { Decrements, DueExpenses } from './assumptions.js';
import { type Moment, yearsBy } from './moment.js';
import type { ProductYear } from './product-months.js';
import { Projection } from './projection.js';

/** A policy as the projection sees it. Its amounts are in any one unit of money. */
export interface ProjectedPolicy {
  /** By policy year. */
  readonly product: readonly ProductYear[];
  /** How long the cover lasts. */
  readonly months: number;
  readonly annuity: Annuity | undefined;
  readonly sum: number;
  /** For a whole year. */
  readonly premium: number;
  /** Paid on survival to the end of the cover. */
  readonly maturity: number;
  readonly expenses: DueExpenses;
  /** What 1 of a per-policy expense comes to. */
  readonly expenseUnit: number;
  /** Death claims are paid at the ends of periods of this many months from issue; at once if it is 0. */
  readonly claimPeriod: number;
  /** The valuation date. */
  readonly today: Moment;
}

/** Takes a policy that is in force at `from` through its months until `to`, by the steps of docs/methods.md. */
export function project(
  policy: ProjectedPolicy,
  { survival, lapses }: Decrements,
  from: Moment,
  to: Moment,
  projection = new Projection(),
): Projection {
  const { product, annuity, sum, premium, expenses } = policy;
  const { rows, length } = projection.span(from, to);
  const yearsAhead = yearsBy(from) - yearsBy(policy.today);

  let inForce = yearsBy(from) < survival.length ? 1 : 0;
  // Those who were alive when the annuity began. Its guaranteed payments go to them, dead or alive.
  let vested = 1;
  let inflated = policy.expenseUnit * (yearsAhead === 0 ? 1 : (1 + expenses.inflation) ** yearsAhead);

  // Most months pay what the one before does. The rates and amounts are taken once for each stretch of such months.
  for (let k = 0; k < length; ) {
    const month = from.month + k;
    const t = (month / 12) | 0;
    let r = month - 12 * t;
    const year = product[t];
    const pays = year[r];

    // The first and last months are stretches by themselves: they may be projected in part, and the last may mature.
    const begins = k > 0 || from.beforePayments === true;
    const ends = month < to.month;
    const gone = k === 0 ? from.gone : 0;
    const exposed = (ends ? 1 : to.gone) - gone;
    const stretchEnd = k + (k > 0 && ends ? Math.min(pays.likeMonths, Math.max(1, to.month - month - 1)) : 1);

    // The rates of the policy year.
    if (r === 0 && k > 0) {
      inflated *= 1 + expenses.inflation;
      if (t === annuity?.from) vested = inForce;
    }
    const q = t < survival.length ? 1 - survival[t] : 1;
    const lapsing = ends ? pays.mayLapse * lapses[Math.min(t, lapses.length - 1)] : 0;
    const costs = t === 0 ? expenses.first_year : expenses.renewal;
    const guaranteed = isGuaranteed(annuity, t);

    // What each event costs.
    const anyAtStart = pays.anyAtStart === true;
    const upkeep = expenses.monthly.per_policy * inflated + expenses.monthly.of_sum_assured * sum;
    const perDeath = pays.onDeath * sum + pays.refundOnDeath * premium;
    const expensePerDeath = pays.onDeath + pays.refundOnDeath > 0 ? expenses.per_claim * inflated : 0;
    const perSurvivor = ends ? pays.onSurvival * sum + (month + 1 === policy.months ? policy.maturity : 0) : 0;
    const perLapse = pays.onLapse * sum;
    const paysAtEnd = perSurvivor + lapsing * perLapse > 0;

    for (; k < stretchEnd; k++, r++) {
      const row = rows[k];
      row.inForce = inForce;

      // 1. Premiums and expenses, and an annuity in advance.
      if (begins && (r === 0 || upkeep > 0 || (anyAtStart && year[r].premium + year[r].inAdvance > 0))) {
        row.paysAtStart = true;
        row.premiums = -inForce * year[r].premium * premium;
        row.commission = -row.premiums * costs.of_premium;
        row.expenses = inForce * (upkeep + (r === 0 ? costs.per_policy * inflated + costs.of_sum_assured * sum : 0));
        row.annuities = (guaranteed ? vested : inForce) * year[r].inAdvance * sum;
      } else row.paysAtStart = false;

      // 2. Deaths, uniform over the policy year.
      const dying = (exposed * q) / (12 - (r + gone) * q);
      row.death_claims = inForce * dying * perDeath;
      row.claim_expenses = inForce * dying * expensePerDeath;
      inForce *= 1 - dying;

      // 3. Survival payments, at the month's end.
      row.paysAtEnd = paysAtEnd;
      if (paysAtEnd) row.survival_benefits = (guaranteed ? vested : inForce) * perSurvivor;

      // 4. Lapses of those left.
      if (paysAtEnd) row.surrenders = inForce * lapsing * perLapse;
      inForce *= 1 - lapsing;
    }
  }
  projection.inForceAtEnd = inForce;
  return projection;
}
