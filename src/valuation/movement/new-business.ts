import { isUnitLinked } from '../../actuarial/products/index.js';
import type { CivilDate } from '../../calendar/dates.js';
import { type Minor, minus, rounded } from '../../money/minor-units.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Valuer } from '../valuers/valuer.js';
import { type Exit, leave, reserveAt } from './exits.js';
import { addExpected } from './expected.js';
import { differenceAt } from './in-force.js';
import type { MovementTotals } from './lines.js';

/** Counts the policy in, and returns it as it was issued: a unit-linked one with an empty fund. */
function issue(totals: MovementTotals, policy: Policy, valuer: Valuer, closing: CivilDate): Policy {
  totals.arrive('new_business', 0, rounded(policy.sumAssured), differenceAt(policy, policy.issueDate));
  const issued = isUnitLinked(policy.productBasis.product)
    ? Object.assign(policy.copy(), { fundValue: 0, statedAt: 0 })
    : policy;
  addExpected(totals, issued, valuer, undefined, closing);
  return issued;
}

/** Rolls a policy that is still in force from its issue. `unfloored` is its closing reserve, without any unit fund. */
export function addNewBusiness(
  totals: MovementTotals,
  policy: Policy,
  valuer: Valuer,
  unfloored: Minor,
  closing: CivilDate,
): void {
  const issued = issue(totals, policy, valuer, closing);
  totals.addRoll(issued, valuer, undefined, closing);
  if (issued !== policy) totals.fundVariance.add(minus(unfloored, reserveAt(issued, valuer, closing)));
  totals.addScheduled(policy, policy.issueDate, closing);
}

/** A policy that came and went is in neither run's totals, but it is in the movement. */
export function issueAndLeave(
  totals: MovementTotals,
  policy: Policy,
  valuer: Valuer,
  exit: Exit,
  closing: CivilDate,
): void {
  leave(totals, issue(totals, policy, valuer, closing), valuer, exit, undefined, closing);
}
