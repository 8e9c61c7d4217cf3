import { NOTHING, type ProductKind } from './product.js';

/** The sum assured is the yearly payment. A term counts from issue; without one it is for life. */
export const lifeAnnuity: ProductKind = {
  term: 'optional',
  risk: 'survival',
  level: false,
  options: ['deferment_years', 'guaranteed_years', 'payments_a_year', 'paid', 'return_of_premium', 'surrender_values'],
  benefits: ({ guaranteed_years = 0, payments_a_year = 1, paid }, { deferment }) => ({
    ...NOTHING,
    annuity: {
      from: deferment,
      certainUntil: deferment + guaranteed_years,
      frequency: payments_a_year,
      inArrears: paid === 'in_arrears',
    },
  }),
};
