import { levelFunding, type ReserveMethod } from './method.js';

/** No allowance: the premium is P throughout. */
export const netLevel: ReserveMethod = {
  usesYardstick: false,
  fund: (cover) => levelFunding(cover, cover.netPremium, cover.premiumTerm),
};
