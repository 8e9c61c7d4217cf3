import { ExpectedExits } from '../../actuarial/expected-exits.js';
import { type CivilDate, dayNumber, fromDayNumber } from '../../calendar/dates.js';
import { plus, rounded, scaled } from '../../money/minor-units.js';
import { ALL_DEAD, type Policy } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';
import { endOf } from './exits.js';
import { differenceAt, hasVaryingCover } from './in-force.js';
import type { MovementTotals } from './lines.js';

/** Expected policies are counted in billionths, since one policy's chance in a month may be a few in a million. */
export const CHANCE_DECIMALS = 9;
const WHOLE = 10 ** CHANCE_DECIMALS;

const exits = new ExpectedExits();

/** Adds the deaths and lapses that the basis expects, without its margins, of a policy in force at `from` or issued since. */
export function addExpected(
  totals: MovementTotals,
  policy: Policy,
  valuer: Valuer,
  from: CivilDate | undefined,
  closingDate: CivilDate,
): void {
  if (policy.deaths === ALL_DEAD) return;
  const until = Math.min(closingDate, endOf(policy, valuer, closingDate));
  (valuer.bestEstimate ?? valuer).expectExits(policy, from, until, exits.clear());
  let amount = rounded(policy.sumAssured);
  if (hasVaryingCover(policy)) {
    const halfWay = fromDayNumber(Math.ceil((dayNumber(from ?? policy.issueDate) + dayNumber(until)) / 2));
    amount = plus(amount, differenceAt(policy, halfWay)?.amount ?? 0);
  }
  const { expected } = totals;
  expected.deaths.add(scaled(WHOLE, policy.count * exits.deaths));
  expected.death_amount.add(scaled(amount, exits.deaths));
  if (exits.lapses === 0) return;
  expected.lapses.add(scaled(WHOLE, policy.count * exits.lapses));
  expected.lapse_amount.add(scaled(amount, exits.lapses));
}
