import { type Annuity, isGuaranteed } from '../products/product.js';
import { inYear } from '../rates/rate-table.js';
import type { Decrements, DueExpenses, Morbidity } from './assumptions.js';
import { type Moment, yearsBy } from './moment.js';
import type { ProductYear } from './product-months.js';
import { Projection } from './projection.js';
import type { LapseAmounts } from './surrender-amounts.js';
import type { Treaty } from './treaty.js';
import type { UnitFund } from './unit-fund.js';

/** A policy as the projection sees it. Its amounts are in any one unit of money. */
export interface ProjectedPolicy {
  /** By policy year. */
  readonly product: readonly ProductYear[];
  /** How long the cover lasts. */
  readonly months: number;
  readonly annuity: Annuity | undefined;
  readonly sum: number;
  /** For a whole year. A paid-up policy that returns its premiums has here all that it paid. */
  readonly premium: number;
  /** What comes in during policy year t+1 is premium × premiumScale[t] / premiumBase. */
  readonly premiumScale: readonly number[];
  readonly premiumBase: number;
  /** A leaver is paid these shares of the sum assured, by policy year; or else the `lapseAmounts`. */
  readonly surrenderScale: readonly number[];
  readonly lapseAmounts: LapseAmounts | undefined;
  /** B, by policy year. */
  readonly bonuses: readonly number[] | undefined;
  readonly morbidity: Morbidity | undefined;
  /** With a fund, the lines are the company's own flows. */
  readonly fund: UnitFund | undefined;
  readonly treaty: Treaty | undefined;
  /** Paid on survival to the end of the cover. */
  readonly maturity: number;
  readonly expenses: DueExpenses;
  /** What 1 of a per-policy expense, or of a retention, comes to. */
  readonly expenseUnit: number;
  /** Death claims are paid at the ends of periods of this many months from issue; at once if it is 0. */
  readonly claimPeriod: number;
  /** The valuation date. */
  readonly today: Moment;
}

/** Takes a policy in force at `from` through its months until `to`, as in docs/methods/gross-premium.md. */
export function project(
  policy: ProjectedPolicy,
  status: Decrements,
  from: Moment,
  to: Moment,
  projection = new Projection(),
): Projection {
  const { product, annuity, sum, premium, expenses, bonuses, morbidity, fund, lapseAmounts } = policy;
  const { survival, lapses, diagnoses } = status;
  const { rows, length, onLapse } = projection.span(from, to);
  projection.policy = policy;
  projection.status = status;
  const keepsDeaths = policy.treaty !== undefined || fund !== undefined || projection.keepsDeaths;
  const thisYear = yearsBy(policy.today);
  const yearsAhead = yearsBy(from) - thisYear;
  lapseAmounts?.(onLapse, from.month, from.month + length);

  let inForce = yearsBy(from) < survival.length ? 1 : 0;
  // Those who were alive when the annuity began. Its guaranteed payments go to them, dead or alive.
  let vested = 1;
  let inflated = policy.expenseUnit * (yearsAhead === 0 ? 1 : (1 + expenses.inflation) ** yearsAhead);

  for (let k = 0, t = yearsBy(from); k < length; t++) {
    // The rates and costs of the policy year.
    if (k > 0) {
      inflated *= 1 + expenses.inflation;
      if (t === annuity?.from) vested = inForce;
    }
    const year = product[t];
    const q = t < survival.length ? 1 - survival[t] : 1;
    const lapseRate = inYear(lapses, t);
    const surrenderShare = inYear(policy.surrenderScale, t);
    const guaranteed = annuity !== undefined && isGuaranteed(annuity, t);
    const received = (premium * inYear(policy.premiumScale, t)) / policy.premiumBase;
    const costs = expenses.years[Math.min(t, expenses.years.length - 1)];
    const commission = received * costs.ofPremium;
    const upkeep = costs.monthlyPerPolicy * inflated + costs.monthlyOfSum * sum;
    const yearlyExpenses = costs.perPolicy * inflated + costs.ofSum * sum;
    const perClaim = expenses.per_claim * inflated;
    const bonus = bonuses === undefined ? 0 : bonuses[t];
    const allocated = fund === undefined ? 0 : premium * fund.allocatedShare(t);
    const incidence = diagnoses === undefined ? 0 : inYear(diagnoses, t);
    const claimCost = morbidity === undefined ? 0 : sum * monthlyClaimRate(morbidity, t, thisYear);
    const everyStart = upkeep > 0 || fund !== undefined;

    // Most months pay what the one before does. The amounts are taken once for each stretch of such months.
    for (let r = from.month + k - 12 * t; r < 12 && k < length; ) {
      const month = from.month + k;
      const pays = year[r];

      // The first and last months are stretches by themselves: they may be projected in part, and the last may mature.
      const begins = k > 0 || from.beforePayments === true;
      const ends = month < to.month;
      const gone = k === 0 ? from.gone : 0;
      const exposed = (ends ? 1 : to.gone) - gone;
      const stretchEnd = k + (k > 0 && ends ? Math.min(pays.likeMonths, Math.max(1, to.month - month - 1)) : 1);

      // What each event costs.
      const anyAtStart = pays.anyAtStart === true;
      const refund = pays.refundOnDeath * premium;
      const expensePerDeath = pays.onDeath + pays.refundOnDeath + bonus > 0 ? perClaim : 0;
      const perSurvivor = ends ? pays.onSurvival * sum + (month + 1 === policy.months ? policy.maturity : 0) : 0;
      const surrendering = ends ? lapseRate * pays.maySurrender : 0;
      const lapsingForNothing = ends ? lapseRate * pays.mayLapse : 0;
      let lapsing = surrenderShare > 0 ? surrendering : lapsingForNothing;
      let perLapse = surrenderShare * sum;
      let deathBenefit = pays.onDeath * sum + bonus;
      let charge = 0;
      const diagnosed = incidence > 0 && exposed < 1 ? 1 - (1 - incidence) ** exposed : incidence;
      const perDiagnosis = morbidity?.accelerated ? deathBenefit + refund : sum;
      const illness = diagnosed * perDiagnosis + claimCost * exposed;
      const anyAtEnd = perSurvivor > 0 || morbidity !== undefined;
      let paysAtEnd = anyAtEnd || lapsing * perLapse !== 0;

      for (; k < stretchEnd; k++, r++) {
        const row = rows[k];
        row.inForce = inForce;

        // The amounts that change every month.
        if (lapseAmounts !== undefined) {
          perLapse = onLapse[from.month + k];
          lapsing = perLapse > 0 ? surrendering : lapsingForNothing;
          paysAtEnd = anyAtEnd || lapsing * perLapse !== 0;
          if (fund !== undefined) {
            deathBenefit = fund.atRisk[from.month + k];
            charge = fund.charge[from.month + k];
          }
        }

        // 1. Premiums, commission and expenses; an annuity in advance; a fund's allocation and charge.
        if (begins && (r === 0 || everyStart || (anyAtStart && year[r].premium + year[r].inAdvance > 0))) {
          const paying = inForce * year[r].premium;
          row.paysAtStart = true;
          row.premiums = paying * (allocated - received);
          row.fund_charges = -inForce * charge;
          row.commission = paying * commission;
          row.expenses = inForce * (r === 0 ? upkeep + yearlyExpenses : upkeep);
          row.annuities = (guaranteed ? vested : inForce) * year[r].inAdvance * sum;
        } else row.paysAtStart = false;

        // 2. Deaths, uniform over the policy year.
        const dying = (exposed * q) / (12 - (r + gone) * q);
        const deaths = inForce * dying;
        row.death_claims = deaths * (deathBenefit + refund);
        row.claim_expenses = deaths * expensePerDeath;
        if (keepsDeaths === true) {
          row.deaths = deaths;
          row.deathBenefit = deathBenefit;
        }
        inForce *= 1 - dying;

        row.paysAtEnd = paysAtEnd;
        if (paysAtEnd === true) {
          // 3. Diagnoses and claim costs, on those who have not died.
          row.health_claims = inForce * illness;
          row.diagnosis_expenses = inForce * diagnosed * perClaim;
          inForce *= 1 - diagnosed;

          // 4. Survival payments, to those left.
          row.survival_benefits = (guaranteed ? vested : inForce) * perSurvivor;

          // 5. Lapses of those left.
          row.surrenders = inForce * lapsing * perLapse;
        }
        inForce *= 1 - lapsing;
      }
    }
  }
  projection.inForceAtEnd = inForce;
  return projection;
}

/** A twelfth of the year's claim rate, inflated at each anniversary after the valuation date. */
function monthlyClaimRate({ claimRates, claimsInflation }: Morbidity, t: number, thisYear: number): number {
  const rate = inYear(claimRates, t) / 12;
  return claimsInflation === 0 ? rate : rate * (1 + claimsInflation) ** (t - thisYear);
}
