import { NOTHING, type ProductKind } from './product.js';

/**
 * The balance of a loan of 1 after k of its N level repayments: ((1+j)ᴺ − (1+j)ᵏ)/((1+j)ᴺ − 1), j = rate/12.
 * At a rate of 0 that is the straight line 1 − k/N.
 */
export const decreasingTerm: ProductKind = {
  term: 'required',
  risk: 'death',
  level: false,
  options: ['loan_rate', 'decreases', 'surrender_values', 'premium_rates', 'reinsurance'],
  benefits({ decreases = 'monthly' }, { months, loanRate }) {
    const grown = (k: number): number => (loanRate === 0 ? k : Math.expm1(k * Math.log1p(loanRate / 12)));
    const repaid = (month: number): number => (decreases === 'yearly' ? month - (month % 12) : month);
    return { ...NOTHING, onDeath: (month) => 1 - grown(repaid(month)) / grown(months) };
  },
};
