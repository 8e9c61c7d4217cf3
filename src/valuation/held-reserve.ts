import { isUnitLinked } from '../actuarial/products/index.js';
import { type Basis, hasStatutoryItems } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { type Minor, minus, plus, rounded, scaled } from '../money/minor-units.js';
import { Money } from '../money/money.js';
import type { Policy } from '../portfolio/policy.js';
import { isCorrected } from '../rules.js';
import { BonusValuer, bonusRatio } from './valuers/bonus-valuer.js';
import { NetPremiumValuer } from './valuers/net-premium-valuer.js';
import { Figures, unflooredOf, type Valuer } from './valuers/valuer.js';

/** The reserve that is held, and the statutory items that a basis switches on. The first three are part of it. */
export interface HeldReserve {
  reserve: Minor;
  cost_of_insurance_excess: Minor;
  deficiency_reserve: Minor;
  cash_value_excess: Minor;
  unearned_premium: Minor;
  deferred_premium_asset: Minor;
}

export function floored(unfloored: Minor, basis: Basis): Minor {
  return basis.floor === 'zero' && unfloored < 0 ? 0 : unfloored;
}

/** Under `floor: zero`, a unit-linked policy holds its fund, and enough beside it that no later month needs new money. */
function flooredOf(policy: Policy, basis: Basis, valuer: Valuer, unfloored: Minor, figures: Figures): Minor {
  const financed = basis.floor === 'zero' && isUnitLinked(policy.productBasis.product);
  return financed ? unflooredOf(policy, valuer, figures.financingReserve) : floored(unfloored, basis);
}

function addNetPremiumItems(
  held: HeldReserve,
  policy: Policy,
  basis: Basis,
  valuer: NetPremiumValuer,
  date: CivilDate,
  unfloored: Minor,
): void {
  const { contract } = valuer;
  const { sumAssured } = policy;
  const { duration: t, yearGone, unearned, coverGone } = valuer.progress(policy, date);
  if (t >= contract.cover.term) return;
  const premium = contract.valuationPremium(t);
  if (basis.cost_of_insurance_floor) {
    const ofBonus = valuer instanceof BonusValuer ? bonusRatio(policy) * valuer.unexpiredBonusCost(policy, date) : 0;
    const floor = scaled(sumAssured, (1 - coverGone) * contract.cover.claims(t) + ofBonus);
    if (floor > held.reserve) held.cost_of_insurance_excess = minus(floor, held.reserve);
  }
  if (basis.deficiency_reserve && !contract.paidUp && Number(sumAssured) > 0) {
    // The interim rule again, with the year's shortfall as a premium that is paid out.
    const gross = Number(policy.grossPremium) / Number(sumAssured);
    const between = (1 - yearGone) * contract.deficiency(t, gross) + yearGone * contract.deficiency(t + 1, gross);
    const shortfall = scaled(sumAssured, Math.max(0, between - unearned * Math.max(0, premium - gross)));
    // What the floors hold already goes towards it.
    const floors = minus(plus(held.reserve, held.cost_of_insurance_excess), unfloored);
    const covered = isCorrected(basis.rules, 'deficiency_with_floor') ? floors : 0;
    if (shortfall > covered) held.deficiency_reserve = minus(shortfall, covered);
  }
  if (basis.unearned_premium)
    held.unearned_premium = scaled(sumAssured, valuer.progress(policy, date, 'interpolated').unearned * premium);
  if (basis.deferred_premium_asset) held.deferred_premium_asset = deferredPremium(policy, valuer, date);
}

/** The instalments of π still to fall due in the policy year. A mean reserve takes them as paid. */
export function deferredPremium(policy: Policy, valuer: NetPremiumValuer, date: CivilDate): Minor {
  const { duration, premiumsInYear, premiumsPaid } = valuer.progress(policy, date, 'interpolated');
  if (duration >= valuer.years) return 0;
  return scaled(policy.sumAssured, (premiumsInYear - premiumsPaid) * valuer.contract.valuationPremium(duration));
}

/** In order: the basis's floor; the unexpired year's cost of insurance; the deficiency reserve; the cash value. */
export function heldReserve(
  policy: Policy,
  basis: Basis,
  valuer: Valuer,
  date: CivilDate,
  figures: Figures,
): HeldReserve {
  const unfloored = unflooredOf(policy, valuer, figures.unflooredReserve);
  const held: HeldReserve = {
    reserve: flooredOf(policy, basis, valuer, unfloored, figures),
    cost_of_insurance_excess: 0,
    deficiency_reserve: 0,
    cash_value_excess: 0,
    unearned_premium: 0,
    deferred_premium_asset: 0,
  };
  if (valuer instanceof NetPremiumValuer) addNetPremiumItems(held, policy, basis, valuer, date, unfloored);
  held.reserve = plus(plus(held.reserve, held.cost_of_insurance_excess), held.deficiency_reserve);
  const cashValue = basis.cash_value_floor && policy.cashValue !== undefined ? rounded(policy.cashValue) : undefined;
  if (cashValue !== undefined && cashValue > held.reserve) {
    held.cash_value_excess = minus(cashValue, held.reserve);
    held.reserve = cashValue;
  }
  return held;
}

const scratch = new Figures();

export function reserveOn(policy: Policy, basis: Basis, valuer: Valuer, date: CivilDate): Minor {
  if (!hasStatutoryItems(basis) && !isUnitLinked(policy.productBasis.product))
    return floored(scaled(valuer.unitOf(policy), valuer.reserveAt(policy, date)), basis);
  valuer.value(policy, date, scratch);
  return heldReserve(policy, basis, valuer, date, scratch).reserve;
}

/** The reinsurer's share of the reserve, or a treaty's value. Under `floor: zero` that is at most the non-unit reserve. */
export function cededReserve(policy: Policy, reserve: Minor, figures: Figures): Minor {
  const { product, basis } = policy.productBasis;
  if (!product.reinsurance) return policy.cededShare === 0 ? 0 : scaled(reserve, policy.cededShare);
  const ceded = scaled(1, figures.cededReserve);
  const most = minus(reserve, rounded(policy.fundValue));
  return basis.floor === 'zero' && ceded > most ? most : ceded;
}

/** The instalments that are due and unpaid. */
export function overduePremium({
  overdueInstalments,
  grossPremium = 0,
  frequency,
}: Pick<Policy, 'overdueInstalments' | 'grossPremium' | 'frequency'>): Minor {
  if (overdueInstalments === 0) return 0;
  return rounded(new Money(grossPremium).times(overdueInstalments).div(frequency || 1));
}
