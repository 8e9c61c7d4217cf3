import type { Contract } from '../actuarial/contract.js';
import { minorToText, scaled } from '../money/minor-units.js';
import type { Policy } from '../portfolio/policy.js';

export interface ScheduleRow {
  readonly t: number;
  /** Unfloored. */
  readonly terminal_reserve: string;
  /** The yearly amount of policy year t+1. */
  readonly valuation_premium: string;
}

export interface Schedule {
  readonly product: string;
  readonly basis: string;
  readonly currency: string;
  readonly sum_assured: string;
  readonly net_premium: string;
  readonly alpha: string;
  readonly beta: string;
  readonly modification_years: number;
  readonly rows: readonly ScheduleRow[];
}

/** One policy at each anniversary, from the contract that the close values. */
export function scheduleOf(policy: Policy, contract: Contract): Schedule {
  const money = (factor: number): string => minorToText(scaled(policy.sumAssured, factor), policy.currency.decimals);
  const { funding, paidUp } = contract;
  return {
    product: policy.on.product.name,
    basis: policy.on.basis.name,
    currency: policy.currency.code,
    sum_assured: money(1),
    net_premium: money(contract.netPremium),
    alpha: money(paidUp ? 0 : funding.firstYearPremium),
    beta: money(paidUp ? 0 : funding.renewalPremium),
    modification_years: funding.modificationYears,
    rows: Array.from({ length: contract.cover.term + 1 }, (_, t) => ({
      t,
      terminal_reserve: money(contract.terminalReserve(t)),
      valuation_premium: money(contract.valuationPremium(t)),
    })),
  };
}
