import { modificationPeriod, modifiedFunding, preliminaryTermAllowance, type ReserveMethod } from './method.js';

/** L = F(k), k = min(h, 20). */
export const newJersey: ReserveMethod = {
  optional: ['modification_years'],
  usesYardstick: false,
  fund(cover, { modification_years = 20 }) {
    const years = modificationPeriod(cover, modification_years);
    return modifiedFunding(cover, years, () => preliminaryTermAllowance(cover, years));
  },
};
