import { modifiedFunding, type ReserveMethod } from './method.js';

/** The textbook formula, uncapped: L = W(1,Y) − c, k = h. */
export const commissioners: ReserveMethod = {
  optional: ['yardstick_years'],
  usesYardstick: true,
  uncapped: true,
  fund(cover, { yardstick_years = 19 }) {
    const years = yardstick_years === 'premium_term_less_one' ? cover.premiumTerm - 1 : yardstick_years;
    return modifiedFunding(
      cover,
      cover.premiumTerm,
      () => cover.lives.wholeLifePremium(1, years) - cover.firstYearCost,
    );
  },
};
