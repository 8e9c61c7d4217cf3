import type { InterimName } from '../actuarial/interim.js';
import { isUnitLinked } from '../actuarial/products/index.js';
import { YearlyFlows } from '../actuarial/projection/yearly-flows.js';
import { type Minor, minorToText, minus, plus, rounded, scaled } from '../money/minor-units.js';
import { cededReserve, heldReserve, overduePremium } from '../valuation/held-reserve.js';
import { BonusValuer } from '../valuation/valuers/bonus-valuer.js';
import type { GrossPremiumValuer } from '../valuation/valuers/gross-premium-valuer.js';
import type { NetPremiumValuer } from '../valuation/valuers/net-premium-valuer.js';
import { Figures, premiumOf, unflooredOf } from '../valuation/valuers/valuer.js';
import type { FoundPolicy } from './find-policy.js';

export type Step = readonly [what: string, value: string];

/** The amounts that the steps arrive at. All but the reserve are present only if the policy has them. */
export interface Amounts {
  readonly reserve: string;
  readonly unit_reserve?: string;
  readonly non_unit_reserve?: string;
  readonly ceded_reserve?: string;
  readonly overdue_premium?: string;
  readonly surrender_value?: string;
}

/** A step before it is written. One with no value is left out. */
type Draft = readonly [what: string, value: string | Minor | undefined];

const unlessZero = (amount: Minor): Minor | undefined => (Number(amount) === 0 ? undefined : amount);

function netPremiumSteps({ policy, valuationDate }: FoundPolicy, valuer: NetPremiumValuer): Draft[] {
  const { cover, funding } = valuer.contract;
  const { duration: t, yearGone, unearned } = valuer.progress(policy, valuationDate, 'interpolated');
  const factor = (value: number): string => value.toFixed(8);
  const money = (perUnit: number): Minor => scaled(policy.sumAssured, perUnit);
  const pricing: Draft[] = [
    ['B(0), benefits at issue, per unit', factor(cover.benefits(0))],
    ['a(0,h), premium annuity at issue', factor(cover.annuityDue(0, cover.premiumTerm))],
    ['c, cost of the first year, per unit', factor(cover.firstYearCost)],
  ];
  return [
    ...(policy.deaths === 0 ? pricing : []),
    ['P = B(0)/a(0,h), net level premium', money(cover.netPremium)],
    ['L, allowance', money(funding.allowance)],
    ['k, modification period', String(funding.modificationYears)],
    ['α, first-year premium', money(funding.firstYearPremium)],
    ['β, renewal premium', money(funding.renewalPremium)],
    ['B(t), benefits to come, per unit', factor(cover.benefits(t))],
    ['a(t,h−t), premiums to come', factor(policy.paidUp ? 0 : cover.annuityDue(t, cover.premiumTerm - t))],
    ['f, share of the policy year gone', factor(yearGone)],
    ['u/m, share of a yearly premium unearned', factor(unearned)],
  ];
}

/** The first less the second is the reserve before floors, apart from any fund. */
function grossPremiumSteps(
  { policy, valuationDate }: FoundPolicy,
  valuer: GrossPremiumValuer,
  figures: Figures,
  flows: YearlyFlows,
): Draft[] {
  const best = valuer.bestEstimate?.reserveAt(policy, valuationDate);
  const income = scaled(1, -flows.premiumsValue);
  const [outgoIs, incomeIs] = isUnitLinked(policy.productBasis.product)
    ? ["the company's benefits and expenses, less surrender charges", 'fund charges and premiums, less allocations']
    : ['benefits and expenses', 'gross premiums'];
  return [
    [`Present value of ${outgoIs}`, plus(scaled(1, figures.unflooredReserve), income)],
    [`Present value of ${incomeIs}`, income],
    ['Best estimate, without margins', best === undefined ? undefined : unflooredOf(policy, valuer, best)],
  ];
}

function ownSteps(found: FoundPolicy, figures: Figures, flows: YearlyFlows): Draft[] {
  const { valuer } = found;
  switch (valuer.approach) {
    case 'net_premium':
      return netPremiumSteps(found, valuer);
    case 'gross_premium':
      return grossPremiumSteps(found, valuer, figures, flows);
    case 'unearned_premium':
      return [];
  }
}

const FORMULAS: Record<InterimName, string> = {
  interpolated: '(1−f)·V(t) + f·V(t+1) + u·π/m',
  mean: '½(V(t) + π + V(t+1))',
  terminal: 'V(t)',
};

/** From the anniversaries to the reserve before floors. */
function unflooredSteps({ policy, valuer, valuationDate }: FoundPolicy, figures: Figures): Draft[] {
  const { product, basis } = policy.productBasis;
  const money = (figure: number): Minor => scaled(valuer.unitOf(policy), figure);
  const unfloored = unflooredOf(policy, valuer, figures.unflooredReserve);
  const premium: Draft = ["π, this year's premium", premiumOf(policy, valuer, figures.valuationPremium)];
  // The fund at the last anniversary is not known, so there is no V(t).
  if (isUnitLinked(product)) {
    return [
      premium,
      ['V(t+1), at the next anniversary, with the fund', money(figures.nextTerminalReserve)],
      ['Unit reserve: the fund', rounded(policy.fundValue)],
      ['Non-unit reserve before floors', money(figures.unflooredReserve)],
      ['Reserve before floors', unfloored],
    ];
  }
  const plain = valuer.approach === 'net_premium' && !valuer.varying;
  const withoutBonus = valuer instanceof BonusValuer ? money(valuer.own.reserveAt(policy, valuationDate)) : undefined;
  return [
    premium,
    ['V(t), at the last anniversary', money(figures.terminalReserve)],
    ['V(t+1), at the next', money(figures.nextTerminalReserve)],
    [`Reserve before floors${plain ? ` = ${FORMULAS[basis.interim]}` : ''}`, unfloored],
    [
      'Of which for the vested bonus, as paid-up cover',
      withoutBonus === undefined ? undefined : minus(unfloored, withoutBonus),
    ],
  ];
}

/** How the reserve of a policy in force arises, from the code that the close calls. */
export function stepsOf(found: FoundPolicy): { steps: Step[]; duration: number } & Amounts {
  const { policy, valuer, valuationDate } = found;
  const { product, basis } = policy.productBasis;
  const [figures, flows] = [new Figures(), new YearlyFlows()];
  valuer.value(policy, valuationDate, figures, flows);
  const { reserve, ...items } = heldReserve(policy, basis, valuer, valuationDate, figures);
  const parts = [items.cost_of_insurance_excess, items.deficiency_reserve, items.cash_value_excess];
  const byFloor = [unflooredOf(policy, valuer, figures.unflooredReserve), ...parts].reduce(minus, reserve);
  const units = isUnitLinked(product) ? rounded(policy.fundValue) : undefined;
  const nonUnit = units === undefined ? undefined : minus(reserve, units);
  const ceded = product.reinsurance || policy.cededShare > 0 ? cededReserve(policy, reserve, figures) : undefined;
  const treatyValue = product.reinsurance && scaled(1, figures.cededReserve);
  const overdue = unlessZero(overduePremium(policy));
  const surrender = valuer.approach === 'gross_premium' ? unlessZero(scaled(1, figures.surrenderValue)) : undefined;
  const drafts: Draft[] = [
    ['t, completed policy years', String(figures.duration)],
    ...ownSteps(found, figures, flows),
    ...unflooredSteps(found, figures),
    [
      units === undefined ? 'Added by the floor of zero' : 'Added so that no later month needs new money',
      unlessZero(byFloor),
    ],
    ...Object.entries(items).map(([item, amount]): Draft => [item.replaceAll('_', ' '), unlessZero(amount)]),
    [`Reserve (floor: ${basis.floor})`, reserve],
    ['Of which the non-unit reserve', nonUnit],
    ['Recoveries less reinsurance premiums, before the limit', treatyValue === ceded ? undefined : treatyValue],
    ['Ceded reserve', ceded],
    ['Surrender value today', surrender],
    ['Overdue premium, which is not deducted', overdue],
  ];
  const text = (amount: Minor): string => minorToText(amount, policy.currency.decimals);
  const ifAny = (amount: Minor | undefined): string | undefined => (amount === undefined ? undefined : text(amount));
  return {
    steps: drafts.flatMap(([what, value]): Step[] =>
      value === undefined ? [] : [[what, typeof value === 'string' ? value : text(value)]],
    ),
    reserve: text(reserve),
    duration: figures.duration,
    unit_reserve: ifAny(units),
    non_unit_reserve: ifAny(nonUnit),
    ceded_reserve: ifAny(ceded),
    overdue_premium: ifAny(overdue),
    surrender_value: ifAny(surrender),
  };
}
