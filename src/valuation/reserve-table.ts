import { isUnitLinked } from '../actuarial/products/index.js';
import { minorToText, scaled } from '../money/minor-units.js';
import type { Policy } from '../portfolio/policy.js';
import { GrossPremiumValuer } from './valuers/gross-premium-valuer.js';
import { NetPremiumValuer } from './valuers/net-premium-valuer.js';
import { premiumOf, type Valuer } from './valuers/valuer.js';

export interface ReserveTableRow {
  readonly t: number;
  /** Unfloored. It is empty for the past years of a unit-linked policy, whose fund then is not known. */
  readonly terminal_reserve: string;
  /** The yearly amount of policy year t+1. */
  readonly valuation_premium: string;
}

export interface ReserveTable {
  readonly product: string;
  readonly basis: string;
  readonly currency: string;
  readonly sum_assured: string;
  /** These four are present under a net premium method. */
  readonly net_premium?: string;
  readonly alpha?: string;
  readonly beta?: string;
  readonly modification_years?: number;
  readonly note?: string;
  readonly rows: readonly ReserveTableRow[];
}

function noteOn({ contract: { rates } }: GrossPremiumValuer): string | undefined {
  if (rates.fund) return 'Each reserve includes the fund that is expected then. The funds of past years are not known.';
  if (rates.completeFrom === 0) return undefined;
  return `A rate file has no rows for some of the first ${rates.completeFrom} years, so their reserves take a later year's rates.`;
}

/** One policy at each anniversary, from the valuer that the close uses. */
export function reserveTableOf(policy: Policy, valuer: Valuer): ReserveTable {
  const { decimals, code } = policy.currency;
  const money = (factor: number): string =>
    Number.isNaN(factor) && isUnitLinked(policy.productBasis.product)
      ? ''
      : minorToText(scaled(valuer.unitOf(policy), factor), decimals);
  const contract = valuer instanceof NetPremiumValuer ? valuer.contract : undefined;
  const premiums = contract && {
    net_premium: money(contract.netPremium),
    alpha: money(contract.paidUp ? 0 : contract.funding.firstYearPremium),
    beta: money(contract.paidUp ? 0 : contract.funding.renewalPremium),
    modification_years: contract.funding.modificationYears,
  };
  return {
    product: policy.productBasis.product.name,
    basis: policy.productBasis.basis.name,
    currency: code,
    sum_assured: minorToText(scaled(policy.sumAssured, 1), decimals),
    ...premiums,
    note: valuer instanceof GrossPremiumValuer ? noteOn(valuer) : undefined,
    rows: Array.from({ length: (policy.term || valuer.years) + 1 }, (_, t) => {
      const { terminalReserve, valuationPremium } = valuer.atAnniversary(policy, t);
      const premium = minorToText(premiumOf(policy, valuer, valuationPremium), decimals);
      return { t, terminal_reserve: money(terminalReserve), valuation_premium: premium };
    }),
  };
}
