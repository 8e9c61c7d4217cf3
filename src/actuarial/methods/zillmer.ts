import { levelFunding, modificationPeriod, type ReserveMethod } from './method.js';

/** An acquisition cost z, repaid over k years: α = β = P + z/a(0,k). */
export const zillmer: ReserveMethod = {
  required: ['acquisition_rate'],
  optional: ['modification_years'],
  usesYardstick: false,
  fund(cover, { acquisition_rate = 0, modification_years = 'premium_term' }) {
    const years = modificationPeriod(cover, modification_years);
    return levelFunding(
      cover,
      cover.netPremium + acquisition_rate / cover.annuityDue(0, years),
      years,
      acquisition_rate,
    );
  },
};
