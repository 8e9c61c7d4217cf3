import type { InterimName } from '../../actuarial/interim.js';
import type { MethodName } from '../../actuarial/methods/index.js';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Clock } from './clock.js';
import { type Exact, exact, larger, Memory, ONE, sum, ZERO } from './exact.js';
import type { Recomputed } from './plain-benefits.js';
import { PlainCover } from './plain-cover.js';
import { type Premiums, premiumsOf } from './premiums.js';
import { PlainValues } from './present-values.js';
import { over, statusesOf, yearsOf } from './survival.js';

const SHARE_TAKEN_AS_GONE: Record<InterimName, number | 'by_days'> = {
  interpolated: 'by_days',
  mean: 0.5,
  terminal: 0,
};

const known = new Memory<{ cover: PlainCover; premiums: Premiums }>(60_000);

function contractOf(policy: Policy, table: MortalityTable): { cover: PlainCover; premiums: Premiums } {
  const { productBasis, currency, issueDate, sumAssured, grossPremium, cashValue, count, cededShare, ...terms } =
    policy;
  const amounts = productBasis.product.return_of_premium ? [sumAssured, grossPremium] : [];
  return known.get([productBasis.number, ...Object.values(terms), ...amounts].join(' '), () => {
    const own = policy.copy();
    const values = new PlainValues(productBasis.basis);
    const m = policy.frequency || 1;
    const [issued, alive] = [false, true].map((living) => {
      const statuses = statusesOf(own, table, ONE, policy.months === 0, 0, living);
      const months =
        statuses.length === 0
          ? 12 * (policy.deferment + (productBasis.product.guaranteed_years ?? 0))
          : policy.months || 12 * yearsOf(statuses);
      return new PlainCover(own, statuses, months, values);
    });
    const premiums = premiumsOf(
      issued,
      productBasis.basis.method as MethodName,
      productBasis.basis,
      (yearsOlder, paying) => {
        const lives = statusesOf(own, table, ONE, true, yearsOlder);
        return over(lives, (status) => values.insurance(status, 0, 1000, m)).div(
          over(lives, (status) => values.annuity(status, 0, paying, m)),
        );
      },
    );
    return { cover: alive, premiums };
  });
}

export function netPremiumReserve(policy: Policy, table: MortalityTable, clock: Clock): Recomputed {
  const { basis } = policy.productBasis;
  const { cover, premiums } = contractOf(policy, table);
  const { m, annuity } = cover.payments;
  const [t, assured, upkeep] = [clock.years, exact(String(policy.sumAssured)), exact(basis.upkeep_rate ?? 0)];
  const paysUntil = policy.paidUp ? 0 : cover.payments.paysUntil;
  const charged = (year: number): Exact =>
    year === 0 ? premiums.first : year < premiums.years ? premiums.renewal : premiums.level;
  /** The value at `from` of an amount that goes with each year's premium. */
  const withPremiums = (from: number, amount: (premium: Exact) => Exact): Exact => {
    const edges = [0, 1, premiums.years, 1000].map((year) => Math.min(12 * Math.max(year, from), paysUntil));
    return sum(0, 3, (part) =>
      amount(charged([0, 1, premiums.years][part])).times(
        cover.annuity(from, edges[part + 1]).minus(cover.annuity(from, edges[part])),
      ),
    );
  };
  const terminal = (at: number): Exact =>
    at >= cover.n
      ? cover.onSurvival(cover.months)
      : cover
          .benefits(at)
          .plus(upkeep.times(cover.annuity(at, cover.months)))
          .minus(withPremiums(at, (premium) => premium));
  const [last, next, premium] = [terminal(t), terminal(t + 1), 12 * t < paysUntil ? charged(t).minus(upkeep) : ZERO];
  const anniversaries = {
    net_premium: policy.paidUp ? ZERO : premiums.level.times(assured),
    valuation_premium: premium.times(assured),
    terminal_reserve: last.times(assured),
    next_terminal_reserve: next.times(assured),
  };
  if (t >= cover.n) return { ...anniversaries, unfloored_reserve: assured.times(annuity ? 1 : last) };

  const [start, step] = [12 * t, 12 / m];
  const [length, gone] = [Math.min(12, cover.months - start), clock.months - start];
  const taken = SHARE_TAKEN_AS_GONE[basis.interim];
  let [f, unearned, coverGone, accrued] = new Array<Exact>(3).fill(exact(taken === 'by_days' ? 0 : taken)).concat(ZERO);
  if (taken === 'by_days') {
    f = clock.gone(start, start + length);
    const period = clock.months - (gone % step);
    const instalments = Math.ceil(Math.max(0, Math.min(12, paysUntil - start)) / step);
    const paid = exact(Math.min(instalments, Math.floor(gone / step) + 1));
    unearned = (
      paysUntil - start >= 12 ? ONE.minus(clock.gone(period, period + step)) : paid.minus(f.times(instalments))
    ).div(m);
    const benefit = (r: number): Exact => cover.onDeath(start + r);
    const past = (): Exact =>
      sum(0, gone, benefit).plus(benefit(gone).times(clock.gone(clock.months, clock.months + 1)));
    coverGone = benefit(0).eq(benefit(length - 1)) ? f : past().div(sum(0, length, benefit));
    if (annuity && t >= annuity.from)
      accrued = f.minus(exact(Math.floor((gone * annuity.m) / 12) + Number(!annuity.late)).div(annuity.m));
  }
  const between = (from: Exact, to: Exact, paid: Exact): Exact =>
    ONE.minus(f).times(from).plus(f.times(to)).plus(unearned.times(paid));
  const claims = cover.claims(t);
  const staged = t + 1 < cover.n ? cover.onSurvival(start + 12) : ZERO;
  const shortfall = (charge: Exact): Exact =>
    larger(
      ZERO,
      charge
        .minus(upkeep)
        .times(assured)
        .minus(String(policy.grossPremium ?? 0)),
    );
  const deficiency = (): Exact =>
    between(withPremiums(t, shortfall), withPremiums(t + 1, shortfall), shortfall(premium.plus(upkeep)).neg());
  return {
    ...anniversaries,
    unfloored_reserve: between(last, next.plus(staged), premium)
      .plus(claims.times(f.minus(coverGone)))
      .plus(accrued)
      .times(assured),
    insuranceFloor: basis.cost_of_insurance_floor ? ONE.minus(coverGone).times(claims).times(assured) : undefined,
    deficiency: basis.deficiency_reserve ? larger(ZERO, deficiency()) : undefined,
  };
}
