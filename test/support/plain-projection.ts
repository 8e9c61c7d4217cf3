import { LAST_AGE, rateAt, SPOT_RATES, total } from './plain-book.js';

// The gross premium projection of docs/methods/gross-premium.md for one life, a month at a time.
// Times are in policy months from issue, and `today` is the time of the valuation date.

/** One figure, or a list by policy year whose last figure applies to all later years. */
const inYear = (scale, t) => (Array.isArray(scale) ? scale[Math.min(t, scale.length - 1)] : (scale ?? 0));

export const termOf = (policy) => policy.term ?? LAST_AGE + 1 - policy.issue_age;
export const instalmentsOf = ({ frequency }) => (frequency === 'single' ? 1 : frequency);

export function premiumTermOf(policy) {
  return policy.frequency === 'single' ? 1 : (policy.premium_term ?? policy.deferment ?? termOf(policy));
}

export function mortalityIn({ issue_age, sex, basis }, t) {
  const q = rateAt(issue_age + t, sex);
  return q === 1 ? 1 : q * (basis.mortality_multiplier ?? 1);
}

export const annuityIsPaid = ({ product, deferment = 0 }, t) => product.benefit === 'annuity' && t >= deferment;

/** The share of those left at the end of a month who lapse then. */
export function lapsesIn(policy, month) {
  const t = Math.floor(month / 12);
  const lastPremium = 12 * premiumTermOf(policy) - 12 / instalmentsOf(policy);
  const paying = month + 1 <= lastPremium;
  if (month === 12 * termOf(policy) - 1 || annuityIsPaid(policy, t)) return 0;
  if (!paying && inYear(policy.product.surrender_values, t) === 0) return 0;
  return 1 - (1 - inYear(policy.basis.lapse, t)) ** (1 / 12);
}

export function discount({ basis }, months) {
  const years = months / 12;
  if (!basis.interest.curve) return (1 + basis.interest) ** -years;
  const next = SPOT_RATES.findIndex(([term]) => term > years);
  if (next <= 0) return (1 + SPOT_RATES.at(next)[1]) ** -years;
  const [[short, shortRate], [long, longRate]] = SPOT_RATES.slice(next - 1);
  const share = (years - short) / (long - short);
  return (1 + shortRate) ** (-short * (1 - share)) * (1 + longRate) ** (-long * share);
}

function premiumsDueBy(policy, month) {
  const m = instalmentsOf(policy);
  return (Math.min(Math.floor((month * m) / 12) + 1, m * premiumTermOf(policy)) * policy.gross_premium) / m;
}

function deathBenefit(policy, month) {
  const { benefit, death_benefits = 1, return_of_premium = '' } = policy.product;
  const t = Math.floor(month / 12);
  const cover = ['term', 'endowment', 'whole_life'].includes(benefit) ? inYear(death_benefits, t) : 0;
  const refunded = return_of_premium.includes('death') && !annuityIsPaid(policy, t);
  return cover * policy.sum_assured + (refunded ? premiumsDueBy(policy, month) : 0);
}

export function maturityBenefit(policy) {
  const { benefit, maturity_benefit = 1, return_of_premium = '' } = policy.product;
  const refund = return_of_premium.includes('maturity') ? premiumsDueBy(policy, 12 * termOf(policy)) : 0;
  if (benefit === 'whole_life') return inYear(policy.product.death_benefits ?? 1, LAST_AGE) * policy.sum_assured;
  return (benefit.includes('endowment') ? maturity_benefit * policy.sum_assured : 0) + refund;
}

/** When the deaths between two times of a month are paid. Two Gauss points stand for payment at once. */
function claimTimes(policy, from, to) {
  const { claims = 'end_of_year' } = policy.basis;
  if (claims === 'immediate') return [-1, 1].map((side) => (from + to + (side * (to - from)) / Math.sqrt(3)) / 2);
  const period = claims === 'end_of_year' ? 12 : 12 / instalmentsOf(policy);
  return [period * (Math.floor(from / period) + 1)];
}

/** The column of summary.json, for each line that is not one itself. */
const COLUMNS = {
  commission: 'expenses',
  annuities: 'survival_benefits',
  death_claims: 'claims',
  claim_expenses: 'expenses',
};

/**
 * The flows after the time `from`, for a policy in force then. With `beforePremiums`, they include those that begin
 * the month at `from`. Each is an `amount` of outgo with a `chance`; it arises `at` one time and is `paid` at another.
 */
export function project(policy, today, from = today, beforePremiums = false) {
  const { product, basis, sum_assured, gross_premium, deferment = 0 } = policy;
  const { first_year, renewal = {}, inflation = 0, per_claim = 0, timing: expenseTiming } = basis.expenses ?? {};
  const { payments_a_year = 1, guaranteed_years = 0, paid: timing = 'in_advance' } = product;
  const m = instalmentsOf(policy);
  const flows = [];
  let inForce = 1;
  let inForceWhenAnnuityBegan = 1;

  for (let month = Math.floor(from); month < 12 * termOf(policy); month++) {
    const [t, r] = [Math.floor(month / 12), month % 12];
    const { per_policy = 0, of_sum_assured = 0, of_premium = 0 } = (t === 0 && first_year) || renewal;
    const inflated = (1 + inflation) ** (t - Math.floor(today / 12));
    const add = (line, at, amount, more = {}) =>
      flows.push({ line, column: COLUMNS[line] ?? line, month, at, paid: at, amount, chance: inForce, ...more });
    const payAnnuity = (at, when) => {
      if (!annuityIsPaid(policy, t) || timing !== when || (at * payments_a_year) % 12 !== 0) return;
      const certain = t < deferment + guaranteed_years;
      const chance = certain ? inForceWhenAnnuityBegan : inForce;
      add(when === 'in_advance' ? 'annuities' : 'survival_benefits', at, sum_assured / payments_a_year, {
        chance,
        certain,
      });
    };
    if (month === 12 * deferment) inForceWhenAnnuityBegan = inForce;

    if (month > from || beforePremiums) {
      const yearly = per_policy * inflated + of_sum_assured * sum_assured;
      const upkeep = (renewal.per_policy ?? 0) * inflated + (renewal.of_sum_assured ?? 0) * sum_assured;
      if (expenseTiming === 'monthly') add('expenses', month, upkeep / 12 + (month === 0 ? yearly - upkeep : 0));
      else if (r === 0) add('expenses', month, yearly);
      if (t < premiumTermOf(policy) && (r * m) % 12 === 0) {
        add('premiums', month, -gross_premium / m);
        add('commission', month, (of_premium * gross_premium) / m);
      }
      payAnnuity(month, 'in_advance');
    }

    // The month is cut where a year from the valuation date could end, so each death lies in one such year.
    const q = mortalityIn(policy, t);
    const claim = deathBenefit(policy, month);
    const cuts = [month, month + (today % 1), month + 1].map((time) => Math.max(time, from));
    for (const [start, end] of [cuts.slice(0, 2), cuts.slice(1)]) {
      if (end === start) continue;
      const deaths = (inForce * (end - start) * (q / 12)) / (1 - (start - 12 * t) * (q / 12));
      const times = claim > 0 ? claimTimes(policy, start, end) : [];
      for (const paid of times) {
        const onDeath = { paid, chance: deaths / times.length, onDeath: true };
        add('death_claims', (start + end) / 2, claim, onDeath);
        add('claim_expenses', (start + end) / 2, per_claim * inflated, onDeath);
      }
      inForce -= deaths;
    }

    payAnnuity(month + 1, 'in_arrears');
    if (r === 11) add('survival_benefits', month + 1, (product.survival_benefits?.[t + 1] ?? 0) * sum_assured);
    if (month + 1 === 12 * termOf(policy)) add('survival_benefits', month + 1, maturityBenefit(policy), { last: true });

    const lapses = inForce * lapsesIn(policy, month);
    add('surrenders', month + 1, inYear(product.surrender_values, t) * sum_assured, { chance: lapses });
    inForce -= lapses;
  }
  return flows;
}

/** What the flows are expected to be worth at the time `at`. */
export const worth = (policy, today, flows, at = today) =>
  total(flows, ({ amount, chance, paid }) => amount * chance * discount(policy, paid - today)) /
  discount(policy, at - today);

/** At the end of the term, the reserve is the maturity benefit. */
export function grossReserve(policy, today, at = today, beforePremiums = false) {
  if (at >= 12 * termOf(policy)) return maturityBenefit(policy);
  return worth(policy, today, project(policy, today, at, beforePremiums), at);
}
