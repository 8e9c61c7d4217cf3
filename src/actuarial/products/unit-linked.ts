import { NOTHING, type ProductKind } from './product.js';

/** Its fund decides what a death, a lapse and the maturity cost the company: see projection/unit-fund.ts. */
export const unitLinked: ProductKind = {
  term: 'optional',
  risk: 'death',
  level: true,
  options: [
    'allocation',
    'fees',
    'cost_of_insurance',
    'death_benefit',
    'surrender_charge',
    'maturity_guarantee',
    'reinsurance',
  ],
  benefits: () => ({ ...NOTHING, onDeath: () => 1 }),
};
