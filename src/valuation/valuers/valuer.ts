import type { ExpectedExits } from '../../actuarial/expected-exits.js';
import type { YearlyFlows } from '../../actuarial/projection/yearly-flows.js';
import type { RollForward } from '../../actuarial/roll-forward.js';
import type { CivilDate } from '../../calendar/dates.js';
import { type Amount, type Minor, plus, rounded, scaled } from '../../money/minor-units.js';
import type { Policy } from '../../portfolio/policy.js';
import type { NoticeCode } from '../notices.js';

export const NO_NOTICES: Valuer['notices'] = [];

/** A policy's figures at a date, unrounded, as multiples of its valuer's unit. They start as fractions so that V8 keeps them unboxed. */
export class Figures {
  /** t */
  duration = 0;
  /** P */
  netPremium = 0.5;
  /** π */
  valuationPremium = 0.5;
  /** V_t; NaN for a unit-linked policy, whose earlier fund is not known. */
  terminalReserve = 0.5;
  /** V_{t+1} */
  nextTerminalReserve = 0.5;
  /** Without any unit fund. */
  unflooredReserve = 0.5;
  // Only a projection fills the rest.
  /** Of a treaty: its recoveries less its premiums. */
  cededReserve = 0.5;
  /** With a fund: the least non-unit reserve with which no later month needs new money. */
  financingReserve = 0.5;
  surrenderValue = 0.5;
  /** The fund cannot pay its charges for another year. */
  fundRunsOut = false;
}

export interface AnniversaryFigures {
  readonly terminalReserve: number;
  readonly valuationPremium: number;
}

/** Takes the reserve that is expected to be held after so many years, and beside it any unit fund. */
export type AddYear = (years: number, reserve: number, fund?: number) => void;

/** Values every policy that has the same basis, lives, terms and rates. */
export interface Valuer {
  /** n; infinite where the policy alone says. */
  readonly years: number;
  /** After a first death: the years from issue until the survivor's table ends, which may be before n. */
  survivorYears?: number;
  /** What is worth a look in each of its policies. */
  notices: readonly (readonly [NoticeCode, string])[];
  /** The same policy without its basis's margins, if it has any. */
  readonly bestEstimate?: Valuer;
  /** Its premium figures are amounts, and mostly the policy's gross premium itself. */
  readonly statesGrossPremium?: boolean;
  /** The amount of money that the figures are multiples of. */
  unitOf(policy: Policy): Amount;
  /** Fills `figures`. A projection also adds to `flows`. */
  value(policy: Policy, date: CivilDate, figures: Figures, flows?: YearlyFlows): void;
  /** Unfloored and without any unit fund, at any date from issue to the end of the term. */
  reserveAt(policy: Policy, date: CivilDate): number;
  atAnniversary(policy: Policy, t: number): AnniversaryFigures;
  /** Adds what moves the reserve between two dates. Without `from`, since before issue, when it was nothing. */
  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void;
  /** As `roll`, for a policy that does not pay what falls due on `to`. Returns its reserve just before that. */
  rollToUnpaid(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): number;
  /** Adds the chances that it dies, and that it lapses, between two dates. Without `from`, since issue. */
  expectExits(policy: Policy, from: CivilDate | undefined, to: CivilDate, exits: ExpectedExits): void;
  /** Gives `addYear` the reserve expected 1, 2, … years after the date, before any floor. `flows` are as `value` left them. */
  runOff(policy: Policy, date: CivilDate, addYear: AddYear, flows: YearlyFlows): void;
}

/** A premium figure as money. The gross premium is taken from the policy, since a float may lack its last digits. */
export function premiumOf(policy: Policy, valuer: Valuer, figure: number): Minor {
  return valuer.statesGrossPremium && figure === Number(policy.grossPremium)
    ? rounded(policy.grossPremium ?? 0)
    : scaled(valuer.unitOf(policy), figure);
}

/** The reserve before floors: any unit fund, and the valuer's figure as money. */
export function unflooredOf(policy: Policy, valuer: Valuer, figure: number): Minor {
  const reserve = scaled(valuer.unitOf(policy), figure);
  return policy.fundValue === 0 ? reserve : plus(reserve, rounded(policy.fundValue));
}
