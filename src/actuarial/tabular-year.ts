import type { Contract } from './contract.js';
import { instalmentValue, monthsWithin, shareDue } from './instalments.js';
import { VaryingCover } from './varying-cover.js';

/** What takes V_t to V_{t+1} for a policy that stays in force, besides the premiums and the benefits paid to it. */
export interface TabularYear {
  readonly interest: number;
  readonly cost: number;
  /** The upkeep that no premium of the year pays for. */
  readonly upkeep: number;
}

/**
 * Fackler's recursion, term by term. Interest is earned on V_t, and on each instalment from its due date.
 * The cost is the claims, less the reserves that deaths release, plus the instalments that deaths cut off.
 */
export function tabularYear(contract: Contract, t: number): TabularYear {
  const { cover, funding } = contract;
  const varying = cover instanceof VaryingCover ? cover : undefined;
  const { frequency, conventions } = cover.lives;
  const length = varying ? monthsWithin(varying.months, t) / 12 : 1;
  const growth = length === 1 ? 1 + conventions.interest : (1 + conventions.interest) ** length;
  const premium = contract.valuationPremium(t);
  const paying = !contract.paidUp && t < cover.premiumTerm;
  const months = !paying ? 0 : varying ? monthsWithin(varying.premiumMonths, t) : 12;
  const certain = paying ? instalmentValue(1 / (1 + conventions.interest), 0, frequency, months) : 0;
  const expected = paying ? cover.annuityDue(t, 1) : 0;
  const upkeep = funding.upkeep === 0 ? 0 : funding.upkeep * (cover.upkeepAnnuity(t, 1) - expected);

  let interest =
    (growth - 1) * (contract.terminalReserve(t) - upkeep) +
    premium * (certain * growth - shareDue(frequency, 11, months));
  let cost = growth * (cover.claims(t) + premium * (certain - expected));
  if (varying?.pays.annuity && t >= varying.pays.annuity.from) {
    interest -= varying.certainPayments() * growth - 1;
    cost -= growth * varying.certainPayments();
  }
  for (const { sign, contract: part } of contract.parts) {
    const [{ columns }] = part.cover.values.parts;
    const deaths = length * (1 - (columns.status.survival[t] ?? 1));
    const released = part.terminalReserve(t + 1) + (varying ? varying.staged(t) - varying.leftOnDeath(t) : 0);
    cost += sign * (growth * (varying?.paymentsOn(columns, t) ?? 0) - deaths * released);
  }
  return { interest, cost, upkeep };
}
