import type { InterimName } from '../../actuarial/interim.js';
import type { Assumptions, Basis, Product } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Clock } from './clock.js';
import { type Exact, exact, larger, Memory, numberOf, ONE, sum, ZERO } from './exact.js';
import { netContractOf } from './net-contract.js';
import type { Recomputed } from './plain-benefits.js';

const SHARE_TAKEN_AS_GONE: Record<InterimName, number | 'by_days'> = {
  interpolated: 'by_days',
  mean: 0.5,
  terminal: 0,
};

function sumAssuredReserve(policy: Policy, tables: Assumptions['tables'], clock: Clock): Recomputed {
  const { basis } = policy.productBasis;
  const contract = netContractOf(policy, tables, clock);
  const { cover, premiums, paysUntil, upkeep, terminal } = contract;
  const { m, annuity } = cover.payments;
  const [t, assured] = [clock.years, exact(String(policy.sumAssured))];
  const [last, next, premium] = [
    terminal(t),
    terminal(t + 1),
    12 * t < paysUntil ? contract.charged(t).minus(upkeep) : ZERO,
  ];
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
    const past = (): Exact => sum(0, gone, benefit).plus(benefit(gone).times(clock.monthGone));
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
    between(
      contract.withPremiums(t, shortfall),
      contract.withPremiums(t + 1, shortfall),
      shortfall(premium.plus(upkeep)).neg(),
    );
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

const bonusCovers = new Memory<Policy['productBasis']>(1000);

/** The vested bonus as a policy of its own: level paid-up cover on the same lives and term, with no upkeep. */
function bonusOf(policy: Policy): Policy {
  const { product, basis } = policy.productBasis;
  const productBasis = bonusCovers.get(`${numberOf(product)} ${numberOf(basis)}`, () => {
    const { name, benefit, lives, line } = product;
    const level: Product = { name, benefit, lives, line, basis: product.basis };
    return { ...policy.productBasis, product: level, basis: { ...basis, method: 'net_level', upkeep_rate: 0 } };
  });
  return Object.assign(policy.copy(), { productBasis, sumAssured: policy.vestedBonus, paidUp: true });
}

export function netPremiumReserve(policy: Policy, tables: Assumptions['tables'], clock: Clock): Recomputed {
  const own = sumAssuredReserve(policy, tables, clock);
  if (policy.vestedBonus === 0) return own;
  const bonus = sumAssuredReserve(bonusOf(policy), tables, clock);
  return {
    ...own,
    terminal_reserve: own.terminal_reserve?.plus(bonus.terminal_reserve ?? 0),
    next_terminal_reserve: own.next_terminal_reserve?.plus(bonus.next_terminal_reserve ?? 0),
    unfloored_reserve: own.unfloored_reserve.plus(bonus.unfloored_reserve),
    insuranceFloor: own.insuranceFloor?.plus(bonus.insuranceFloor ?? 0),
  };
}

/** V_t per unit sum assured and without bonuses, on a basis other than the policy's own. */
export function terminalReserves(
  policy: Policy,
  basis: Basis,
  tables: Assumptions['tables'],
  clock: Clock,
): (t: number) => Exact {
  const moved = Object.assign(policy.copy(), { productBasis: { ...policy.productBasis, basis } });
  return netContractOf(moved, tables, clock).terminal;
}
