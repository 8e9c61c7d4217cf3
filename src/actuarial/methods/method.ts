import type { Cover } from '../cover.js';

/** The options of a basis that methods read, under their configuration names. */
export interface MethodOptions {
  readonly yardstick_years?: number | 'premium_term_less_one';
  readonly modification_years?: number | 'premium_term';
  readonly acquisition_rate?: number;
  readonly upkeep_rate?: number;
}

/** How a method pays for the benefits: α in year 1, β in years 2 to k, the net level premium P after that. */
export interface Funding {
  /** α */
  readonly firstYearPremium: number;
  /** β */
  readonly renewalPremium: number;
  /** k */
  readonly modificationYears: number;
  /** L: what the first year may spend beyond net level. */
  readonly allowance: number;
  /** z, charged at issue: V_0 = −z. */
  readonly acquisition: number;
  /** g, spent each year while the cover lasts. */
  readonly upkeep: number;
}

export interface ReserveMethod {
  readonly required?: readonly (keyof MethodOptions)[];
  readonly optional?: readonly (keyof MethodOptions)[];
  /** Its allowance is measured against level whole life cover of the same sum, so it suits only level cover. */
  readonly usesYardstick: boolean;
  /** Its allowance has no cap and can pass the first premium, which a run warns of. */
  readonly uncapped?: boolean;
  fund(cover: Cover, options: MethodOptions): Funding;
}

export function levelFunding(cover: Cover, premium: number, years: number, acquisition = 0, upkeep = 0): Funding {
  return {
    firstYearPremium: premium,
    renewalPremium: premium,
    modificationYears: Math.min(years, cover.premiumTerm),
    allowance: acquisition,
    acquisition,
    upkeep,
  };
}

/** β = P + L/a(0,k), α = β − L/a₁. With k = 1 no renewal year can repay an allowance, so it is net level. */
export function modifiedFunding(cover: Cover, years: number, allowanceOf: () => number): Funding {
  const allowance = years > 1 ? allowanceOf() : 0;
  const renewalPremium = cover.netPremium + allowance / cover.annuityDue(0, years);
  return {
    firstYearPremium: renewalPremium - allowance / cover.firstYearAnnuity,
    renewalPremium,
    modificationYears: years,
    allowance,
    acquisition: 0,
    upkeep: 0,
  };
}

/** F(k) = a₁·(P·a(0,k) − c)/(a(0,k) − a₁) − c: the allowance that leaves the first year only its own cost. */
export function preliminaryTermAllowance(cover: Cover, years: number): number {
  const { netPremium, firstYearAnnuity, firstYearCost } = cover;
  const annuity = cover.annuityDue(0, years);
  return (firstYearAnnuity * (netPremium * annuity - firstYearCost)) / (annuity - firstYearAnnuity) - firstYearCost;
}

/** a₁·W(1,19) − c: the preliminary-term allowance of a 20-pay whole life policy. */
export function twentyPayAllowance(cover: Cover): number {
  return cover.firstYearAnnuity * cover.lives.wholeLifePremium(1, 19) - cover.firstYearCost;
}

/** Greater by more than one part in 10¹², so that rounding cannot send a plan past its own yardstick. */
export function exceeds(premium: number, yardstick: number): boolean {
  return premium > yardstick * (1 + 1e-12);
}

export function modificationPeriod(cover: Cover, years: number | 'premium_term'): number {
  return years === 'premium_term' ? cover.premiumTerm : Math.min(cover.premiumTerm, years);
}
