import { fullPreliminaryTerm } from './full-preliminary-term.js';
import { exceeds, modifiedFunding, type ReserveMethod } from './method.js';

/** If P > W(0, for life): L = (a₁·W(0, for life) − c) · a(0,h)/(a(0,h) − a₁), k = h. Otherwise full preliminary term. */
export const canadian: ReserveMethod = {
  usesYardstick: true,
  fund(cover, options) {
    const ordinaryLife = cover.lives.wholeLifePremium(0);
    if (!exceeds(cover.netPremium, ordinaryLife)) return fullPreliminaryTerm.fund(cover, options);
    const { firstYearAnnuity, firstYearCost, premiumTerm } = cover;
    const annuity = cover.annuityDue(0, premiumTerm);
    return modifiedFunding(
      cover,
      premiumTerm,
      () => ((firstYearAnnuity * ordinaryLife - firstYearCost) * annuity) / (annuity - firstYearAnnuity),
    );
  },
};
