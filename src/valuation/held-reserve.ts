import { type Basis, hasStatutoryItems } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { type Minor, minus, plus, rounded, scaled } from '../money/minor-units.js';
import type { Policy } from '../portfolio/policy.js';
import { isCorrected } from '../rules.js';
import { NetPremiumValuer } from './valuers/net-premium-valuer.js';
import type { Valuer } from './valuers/valuer.js';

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
    const floor = scaled(sumAssured, (1 - coverGone) * contract.cover.claims(t));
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
  unfloored: Minor,
): HeldReserve {
  const held: HeldReserve = {
    reserve: floored(unfloored, basis),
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

export function reserveOn(policy: Policy, basis: Basis, valuer: Valuer, date: CivilDate): Minor {
  const unfloored = scaled(valuer.unitOf(policy), valuer.reserveAt(policy, date));
  return hasStatutoryItems(basis)
    ? heldReserve(policy, basis, valuer, date, unfloored).reserve
    : floored(unfloored, basis);
}
