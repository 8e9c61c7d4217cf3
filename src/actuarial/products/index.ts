import { BENEFITS, type BenefitName } from '../benefits.js';
import { assurance } from './assurance.js';
import { decreasingTerm } from './decreasing-term.js';
import { lifeAnnuity } from './life-annuity.js';
import type { PolicyTerms, ProductBenefits, ProductDesign } from './product.js';
import { claimCosts, criticalIllness } from './riders.js';
import { unitLinked } from './unit-linked.js';

export const PRODUCT_KINDS = {
  term: assurance(BENEFITS.term),
  endowment: assurance(BENEFITS.endowment),
  whole_life: assurance(BENEFITS.whole_life),
  pure_endowment: assurance(BENEFITS.pure_endowment),
  decreasing_term: decreasingTerm,
  credit_life: decreasingTerm,
  annuity: lifeAnnuity,
  health: claimCosts,
  accident: claimCosts,
  critical_illness: criticalIllness,
  unit_linked: unitLinked,
} as const;

export type KindName = keyof typeof PRODUCT_KINDS;
export type Design = ProductDesign & { readonly benefit: KindName };

export const isShortTerm = ({ benefit }: Design): boolean => PRODUCT_KINDS[benefit] === claimCosts;
export const isUnitLinked = ({ benefit }: Design): boolean => benefit === 'unit_linked';
export const takesBonuses = ({ benefit }: Design): boolean => PRODUCT_KINDS[benefit].options.includes('bonus_rate');
export const isDecreasing = ({ benefit }: Design): boolean => PRODUCT_KINDS[benefit] === decreasingTerm;

/** It builds up a value that a leaver would expect to be paid. An annuity does so only until it starts. */
export function isSavings(design: Design, { deferment }: PolicyTerms): boolean {
  const { benefit, survival_benefits, return_of_premium = 'death' } = design;
  if (PRODUCT_KINDS[benefit] === lifeAnnuity) return deferment > 0;
  const paysOnSurvival = benefit in BENEFITS && BENEFITS[benefit as BenefitName].atMaturity > 0;
  return paysOnSurvival || survival_benefits !== undefined || return_of_premium !== 'death';
}

/** One of the four plain benefits, with nothing that varies. */
export function isLevel(design: Design): boolean {
  const { benefit, death_benefits, survival_benefits, maturity_benefit, return_of_premium } = design;
  return (
    benefit in BENEFITS && (death_benefits ?? survival_benefits ?? maturity_benefit ?? return_of_premium) === undefined
  );
}

/** The yearly premiums due from month 0 to a month, those waived too. A paid-up policy counts all that it paid as 1. */
export function premiumsPaidBy(terms: PolicyTerms): (month: number) => number {
  if (terms.paidUp && !terms.waived) return () => 1;
  const m = terms.frequency || 1;
  const payable = terms.premiumMonths || terms.months || Number.POSITIVE_INFINITY;
  return (month) => Math.ceil((Math.min(month + 1, payable) * m) / 12) / m;
}

/** The product's benefits, with any return of the premiums paid so far. An annuity returns them only before it starts. */
export function benefitsOf(design: Design, terms: PolicyTerms): ProductBenefits {
  const pays = PRODUCT_KINDS[design.benefit].benefits(design, terms);
  const when = design.return_of_premium;
  if (!when) return pays;
  const paidBy = premiumsPaidBy(terms);
  const until = pays.annuity ? 12 * pays.annuity.from : Number.POSITIVE_INFINITY;
  return {
    ...pays,
    refundOnDeath: (month) => (when !== 'maturity' && month < until ? paidBy(month) : 0),
    refundAtMaturity: when === 'death' ? 0 : paidBy(terms.months),
  };
}
