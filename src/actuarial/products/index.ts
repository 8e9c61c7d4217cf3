import { BENEFITS, type BenefitName } from '../benefits.js';
import { assurance } from './assurance.js';
import { decreasingTerm } from './decreasing-term.js';
import { lifeAnnuity } from './life-annuity.js';
import { NOTHING, type PolicyTerms, type ProductBenefits, type ProductDesign, type ProductKind } from './product.js';

/** Valued by unearned premium, so it has no benefits to value. */
const shortTerm: ProductKind = {
  term: 'required',
  risk: 'death',
  level: true,
  options: ['renewable'],
  benefits: () => NOTHING,
};

export const PRODUCT_KINDS = {
  term: assurance(BENEFITS.term),
  endowment: assurance(BENEFITS.endowment),
  whole_life: assurance(BENEFITS.whole_life),
  pure_endowment: assurance(BENEFITS.pure_endowment),
  decreasing_term: decreasingTerm,
  credit_life: decreasingTerm,
  annuity: lifeAnnuity,
  health: shortTerm,
  accident: shortTerm,
} as const;

export type KindName = keyof typeof PRODUCT_KINDS;
export type Design = ProductDesign & { readonly benefit: KindName };

export const isShortTerm = ({ benefit }: Design): boolean => PRODUCT_KINDS[benefit] === shortTerm;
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

/** The product's benefits, with any return of the premiums paid so far. An annuity returns them only before it starts. */
export function benefitsOf(design: Design, terms: PolicyTerms): ProductBenefits {
  const pays = PRODUCT_KINDS[design.benefit].benefits(design, terms);
  const when = design.return_of_premium;
  if (!when) return pays;
  const m = terms.frequency || 1;
  const payable = terms.premiumMonths || terms.months || Number.POSITIVE_INFINITY;
  const paidBy = (month: number): number => Math.ceil((Math.min(month + 1, payable) * m) / 12) / m;
  const until = pays.annuity ? 12 * pays.annuity.from : Number.POSITIVE_INFINITY;
  return {
    ...pays,
    refundOnDeath: (month) => (when !== 'maturity' && month < until ? paidBy(month) : 0),
    refundAtMaturity: when === 'death' ? 0 : paidBy(terms.months),
  };
}

export function surrenderScale(
  { surrender_values: scales = [] }: Design,
  months: number,
): readonly number[] | undefined {
  return Array.isArray(scales)
    ? scales
    : (scales as Record<string, readonly number[]>)[months === 0 ? 'life' : months / 12];
}
