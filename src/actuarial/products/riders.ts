import { NOTHING, type ProductKind } from './product.js';

// Neither pays on death, so it is later deaths that cost more. What they do pay follows from their rates.

/** The sum assured on a diagnosis, which ends the cover. */
export const criticalIllness: ProductKind = {
  term: 'required',
  risk: 'survival',
  level: true,
  options: ['incidence', 'premium_rates', 'return_of_premium', 'surrender_values'],
  benefits: () => NOTHING,
};

/** Health and accident cover: valued by its unearned premium, or projected at its `claim_rates`. */
export const claimCosts: ProductKind = {
  term: 'required',
  risk: 'survival',
  level: true,
  options: ['renewable', 'claim_rates', 'premium_rates', 'return_of_premium', 'surrender_values'],
  benefits: () => NOTHING,
};
