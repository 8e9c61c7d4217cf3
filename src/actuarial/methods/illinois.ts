import { fullPreliminaryTerm } from './full-preliminary-term.js';
import { exceeds, modificationPeriod, modifiedFunding, type ReserveMethod, twentyPayAllowance } from './method.js';

/** If P > W(0,20): L = a₁·W(1,19) − c, k = min(h, 20). Otherwise full preliminary term. */
export const illinois: ReserveMethod = {
  usesYardstick: true,
  fund(cover, options) {
    if (!exceeds(cover.netPremium, cover.lives.wholeLifePremium(0, 20)))
      return fullPreliminaryTerm.fund(cover, options);
    return modifiedFunding(cover, modificationPeriod(cover, 20), () => twentyPayAllowance(cover));
  },
};
