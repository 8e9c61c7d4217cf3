import { modifiedFunding, preliminaryTermAllowance, type ReserveMethod, twentyPayAllowance } from './method.js';

/** The US statute's basic reserve for level plans: L = max(0, min(F(h), a₁·W(1,19) − c)), k = h. */
export const crvm: ReserveMethod = {
  usesYardstick: true,
  fund: (cover) =>
    modifiedFunding(cover, cover.premiumTerm, () =>
      Math.max(0, Math.min(preliminaryTermAllowance(cover, cover.premiumTerm), twentyPayAllowance(cover))),
    ),
};
