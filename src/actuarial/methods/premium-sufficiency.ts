import { levelFunding, type ReserveMethod } from './method.js';

/** An acquisition cost z and a yearly upkeep g: α = β = P + (z + g·a(0,n))/a(0,h). */
export const premiumSufficiency: ReserveMethod = {
  required: ['acquisition_rate', 'upkeep_rate'],
  usesYardstick: false,
  fund(cover, { acquisition_rate = 0, upkeep_rate = 0 }) {
    const costs = acquisition_rate + upkeep_rate * cover.upkeepAnnuity(0);
    const premium = cover.netPremium + costs / cover.annuityDue(0, cover.premiumTerm);
    return levelFunding(cover, premium, cover.premiumTerm, acquisition_rate, upkeep_rate);
  },
};
