import { type Interest, nominalDiscount } from './interest.js';

/** A(t,1): one year's cover of 1, given the year's survival p and premium annuity a(t,1). */
export type YearInsurance = (survival: number, annuity: number) => number;

/** When a death claim is paid. */
export type ClaimTiming = (interest: Interest, m: number) => YearInsurance;

/** v·q */
const endOfYear: ClaimTiming = (interest) => (survival) => interest.discount * (1 - survival);

/** 1 − d⁽ᵐ⁾·a − E: at the end of the 1/m-th of a year in which death falls. */
const endOfPeriod: ClaimTiming = (interest, m) => {
  const discountRate = nominalDiscount(interest, m);
  return (survival, annuity) => 1 - discountRate * annuity - interest.discount * survival;
};

/** (i/δ)·v·q */
const immediate: ClaimTiming = (interest) => {
  const acceleration = interest.rate === 0 ? 1 : interest.rate / interest.force;
  return (survival) => acceleration * interest.discount * (1 - survival);
};

export const CLAIM_TIMINGS = { end_of_year: endOfYear, end_of_period: endOfPeriod, immediate } as const;
export type ClaimsName = keyof typeof CLAIM_TIMINGS;

/** The months of the periods at whose ends claims are paid, for m premiums a year; 0 if they are paid at once. */
export const CLAIM_PERIODS: Record<ClaimsName, (m: number) => number> = {
  end_of_year: () => 12,
  end_of_period: (m) => 12 / m,
  immediate: () => 0,
};

/** The month at whose start the period that holds `month` is over, or the cover if that is sooner. */
export function periodEnd(month: number, period: number, monthsOfCover: number): number {
  return Math.min(monthsOfCover, month - (month % period) + period);
}

/** The month of the policy year in which a death in its month r is paid; undefined if at the moment of death. */
export function claimMonth(claims: ClaimsName, m: number, r: number, monthsInYear: number): number | undefined {
  const period = CLAIM_PERIODS[claims](m);
  return period === 0 ? undefined : periodEnd(r, period, monthsInYear);
}
