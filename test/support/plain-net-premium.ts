import { total } from './plain-book.js';
import { monthsGone, periodsGone } from './plain-calendar.js';
import {
  annuityIsPaid,
  instalmentsOf,
  maturityBenefit,
  mortalityIn,
  premiumTermOf,
  termOf,
} from './plain-projection.js';

// Net level, Zillmer and premium sufficiency reserves from docs/methods/net-premium.md, for one life. Claims are paid
// at the end of the year, `fractional` is udd, the reserve is interpolated, and an annuity is paid in advance with no
// guarantee.

export const NET_LEVEL = { method: 'net_level', interest: 0.05, fractional: 'udd', floor: 'none' };

/** The amounts of each policy year: π, the upkeep that π does not cover, the benefits, and V at its start and end. */
function yearsOf(policy) {
  const { product, basis, sum_assured: sum } = policy;
  const v = 1 / (1 + basis.interest);
  const [m, annuityParts] = [instalmentsOf(policy), product.payments_a_year ?? 1];
  const [z, g] = [basis.acquisition_rate, basis.upkeep_rate].map((rate) => (rate ?? 0) * sum);
  const instalments = (parts, q) =>
    total([...Array(parts).keys()], (r) => v ** (r / parts) * (1 - (q * r) / parts)) / parts;

  const years = Array.from({ length: termOf(policy) }, (_, t) => ({
    q: mortalityIn(policy, t),
    paying: t < premiumTermOf(policy) ? 1 : 0,
    cover: ['term', 'endowment', 'whole_life'].includes(product.benefit) ? sum : 0,
    annuity: annuityIsPaid(policy, t) ? sum : 0,
    staged: (product.survival_benefits?.[t + 1] ?? 0) * sum,
  }));
  const fromYear = (t, inYear, atEnd) =>
    years.slice(t).reduceRight((later, year) => inYear(year) + v * (1 - year.q) * later, atEnd);
  const outgoIn = ({ q, cover, annuity, staged }) =>
    v * q * cover + v * (1 - q) * staged + annuity * instalments(annuityParts, q) + g * instalments(m, q);
  const outgo = (t) => fromYear(t, outgoIn, maturityBenefit(policy));
  const premiums = (t) => fromYear(t, ({ q, paying }) => paying * instalments(m, q), 0);
  const beta = (outgo(0) + z) / premiums(0);

  return years.map(({ q, paying, cover, annuity, staged }, t) => {
    const [premium, upkeep] = [paying * (beta - g), (1 - paying) * g];
    const [start, end] = [t, t + 1].map((each) => outgo(each) - beta * premiums(each));
    const income = (rate) => (premium - upkeep) * instalments(m, rate) - annuity * instalments(annuityParts, rate);
    const interest = basis.interest * start + income(0) / v - (premium - upkeep - annuity);
    const cost = q * cover + (income(0) - income(q)) / v - q * (end + staged);
    return { premium, upkeep, annuity, staged, start, end, interest, cost };
  });
}

/** The share of the year's `parts` instalments that has fallen due by the date. */
const shareDue = (policy, date, parts) => (Math.floor(((monthsGone(policy, date) % 12) * parts) / 12) + 1) / parts;

export function netReserve(policy, date) {
  const [gone, m] = [periodsGone(policy, date, 12), instalmentsOf(policy)];
  const { premium, annuity, staged, start, end } = yearsOf(policy)[Math.floor(gone)];
  const [f, u] = [gone % 1, 1 - (periodsGone(policy, date, 12 / m) % 1)];
  const annuityDue = shareDue(policy, date, policy.product.payments_a_year ?? 1);
  return (1 - f) * start + f * (end + staged) + (u * premium) / m + annuity * (f - annuityDue);
}

/** Each line of the movement, added up from issue to the date. */
export function netRollTo(policy, date) {
  const gone = periodsGone(policy, date, 12);
  const years = yearsOf(policy).slice(0, Math.floor(gone) + 1);
  const soFar = (name, share) => total(years, (year) => year[name] * (year === years.at(-1) ? share : 1));
  return {
    net_premiums: soFar('premium', shareDue(policy, date, instalmentsOf(policy))),
    tabular_interest: soFar('interest', gone % 1),
    tabular_cost: -soFar('cost', gone % 1),
    expenses: -(policy.basis.acquisition_rate ?? 0) * policy.sum_assured - soFar('upkeep', gone % 1),
    benefit_payments:
      -soFar('staged', 0) - soFar('annuity', shareDue(policy, date, policy.product.payments_a_year ?? 1)),
  };
}

export function netRoll(policy, from, to) {
  const before = netRollTo(policy, from);
  return Object.fromEntries(Object.entries(netRollTo(policy, to)).map(([line, sum]) => [line, sum - before[line]]));
}
