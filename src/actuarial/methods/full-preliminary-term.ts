import { modifiedFunding, preliminaryTermAllowance, type ReserveMethod } from './method.js';

/** L = F(h), k = h. */
export const fullPreliminaryTerm: ReserveMethod = {
  usesYardstick: false,
  fund: (cover) => modifiedFunding(cover, cover.premiumTerm, () => preliminaryTermAllowance(cover, cover.premiumTerm)),
};
