import type { Contract } from '../actuarial/contract.js';
import { INTERIM_RULES, type Position } from '../actuarial/interim.js';
import type { Basis } from '../basis/assumptions.js';

/** A policy's figures at a date, per unit sum assured and unrounded. */
export interface ReserveFactors {
  /** P */
  readonly netPremium: number;
  /** π */
  readonly valuationPremium: number;
  /** V_t */
  readonly terminalReserve: number;
  /** V_{t+1} */
  readonly nextTerminalReserve: number;
  readonly unflooredReserve: number;
  readonly reserve: number;
}

export function reserveFactors(contract: Contract, basis: Basis, at: Position): ReserveFactors {
  const valuationPremium = contract.valuationPremium(at.duration);
  const terminalReserve = contract.terminalReserve(at.duration);
  const nextTerminalReserve = contract.terminalReserve(at.duration + 1);
  // A life that has outlived its table is still owed the sum assured, exactly.
  const unflooredReserve =
    at.duration >= contract.cover.term
      ? terminalReserve
      : INTERIM_RULES[basis.interim](terminalReserve, nextTerminalReserve, valuationPremium, at);
  return {
    netPremium: contract.netPremium,
    valuationPremium,
    terminalReserve,
    nextTerminalReserve,
    unflooredReserve,
    reserve: basis.floor === 'zero' && unflooredReserve < 0 ? 0 : unflooredReserve,
  };
}
