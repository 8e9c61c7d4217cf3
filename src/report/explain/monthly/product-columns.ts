import { isGuaranteed, type ProductBenefits } from '../../../actuarial/products/product.js';
import { ONE, product, sum, ZERO } from '../formula.js';
import type { MonthColumns, MonthRow } from './month-columns.js';

// What each month pays is a row of figures, taken from the engine, so these formulas know no product.

/** The share of each premium due that the company expects to get. */
function shareReceived(columns: MonthColumns, { k, at }: MonthRow): string {
  if (columns.model.found.policy.waived) return ZERO;
  if (columns.has('premiums_received')) return at('premiums_received');
  if (!columns.has('premiumRate')) return ONE;
  const current = at('premiumRate', -k);
  return `${at('premiumRate')}/IF(${current}=0,1,${current})`;
}

export function premiumColumns(columns: MonthColumns): void {
  const { model, projected } = columns;
  const { waived, productBasis } = model.found.policy;
  const { premium_rates } = productBasis.product;
  model.group('Premiums');
  // Waived premiums matter only to a fund, into which the company pays them.
  if (!waived || projected.fund) columns.inputIfAny('premium', 'Premium due', ({ pays }) => pays.premium);
  if (waived || !columns.has('premium')) return;
  if (projected.fund)
    columns.rate('premiums_received', 'Share of premiums received', model.basis.premiums_received, '0.00%');
  if (premium_rates !== undefined) columns.yearly('premiumRate', 'Premium rate', columns.ratesIn(premium_rates));
  columns.money('received', 'Premium received', (row) =>
    row.k === 0 ? 0 : product(row.at('premium'), 'gross_premium', shareReceived(columns, row)),
  );
}

/** B becomes B + rate·(S + B) as each policy year ends. A paid-up policy earns no more. */
function bonusColumns(columns: MonthColumns): void {
  const { model } = columns;
  const { paidUp, waived, vestedBonus, productBasis } = model.found.policy;
  model.group('Bonuses');
  model.amount('vested_bonus', 'Vested bonus', vestedBonus);
  if (!paidUp || waived) columns.rate('bonus_rate', 'Bonus rate', productBasis.product.bonus_rate, '0.000%');
  columns.money('bonus', 'Bonus', ({ k, at }) => (k === 0 ? 'vested_bonus' : at('bonusAtEnd', -1)));
  columns.money('bonusAtEnd', 'Bonus at its end', ({ r, at, any }) =>
    sum(at('bonus'), r === 11 ? product(any('bonus_rate'), sum('sum_assured', at('bonus'))) : ZERO),
  );
}

/** What a policy without a fund pays on death and survival. */
export function benefitColumns(columns: MonthColumns, { atMaturity, refundAtMaturity }: ProductBenefits): void {
  const { annuity, bonuses } = columns.projected;
  columns.inputIfAny('inAdvance', 'Paid in advance', ({ pays }) => pays.inAdvance);
  columns.inputIfAny('onDeath', 'Paid on death', ({ pays }) => pays.onDeath);
  columns.inputIfAny('refundOnDeath', 'Refund on death', ({ pays }) => pays.refundOnDeath);
  columns.inputIfAny('onSurvival', 'Paid on survival', ({ pays, last }) => pays.onSurvival + (last ? atMaturity : 0));
  columns.inputIfAny('refundOnSurvival', 'Refund on survival', ({ last }) => (last ? refundAtMaturity : 0));
  columns.inputIfAny('guaranteed', 'Guaranteed', ({ t }) => Number(isGuaranteed(annuity, t)), '0');
  if (bonuses) bonusColumns(columns);
  columns.moneyIfAny('deathBenefit', 'Death benefit', ({ any }) =>
    sum(product(any('onDeath'), 'sum_assured'), any('bonus')),
  );
}
