import { total } from './plain-book.js';
import {
  annuityIsPaid,
  discount,
  grossReserve,
  lapsesIn,
  mortalityIn,
  project,
  termOf,
  worth,
} from './plain-projection.js';

/** Fackler's recursion, flow by flow, between two times of policy year t+1. Times are as in plain-projection.ts. */
function rollWithinYear(policy, today, t, from, to, beforePremiums, unpaid) {
  const growth = (since) => discount(policy, since - today) / discount(policy, to - today);
  const isPast = ({ month, at }) => month < (unpaid ? to : 12 * t + 12) && at <= to;
  const projected = project(policy, today, from, beforePremiums);
  const flows = projected.filter((flow) => isPast(flow) && !flow.last);
  const [onDeath, onLapse] = [flows.filter((flow) => flow.onDeath), flows.filter((f) => f.column === 'surrenders')];
  const whileInForce = flows.filter((flow) => !flow.onDeath && flow.column !== 'surrenders');
  const received = (column) => -total(whileInForce, (flow) => (flow.column === column ? flow.amount : 0));

  // Lapses release their share of the closing reserve, and deaths their share of the rest. A guarantee goes on.
  const guaranteed = projected.filter((flow) => annuityIsPaid(policy, t) && flow.certain && !isPast(flow));
  const releasable =
    grossReserve(policy, today, to, unpaid || to === 12 * t + 12) - worth(policy, today, guaranteed, to);
  let staying = 1;
  for (let month = Math.floor(from); month + 1 <= to; month++) staying *= 1 - lapsesIn(policy, month);
  const q = mortalityIn(policy, t);
  const dying = (q * (to - from)) / (12 - q * (from - 12 * t));
  const cutOff = total(whileInForce, ({ amount, chance, paid }) => amount * (1 - chance) * growth(paid));

  return {
    net_premiums: received('premiums'),
    expenses: received('expenses'),
    benefit_payments: received('survival_benefits'),
    tabular_interest:
      grossReserve(policy, today, from, beforePremiums) * (growth(from) - 1) -
      total(whileInForce, ({ amount, paid }) => amount * (growth(paid) - 1)),
    tabular_cost: staying * dying * releasable + cutOff - worth(policy, today, onDeath, to),
    expected_lapses: (1 - staying) * releasable - worth(policy, today, onLapse, to),
  };
}

/** The lines that move the reserve of a policy that stays in force. Without `from`, it starts before issue.
 * With `unpaid`, it ends just before the payments at `to`. */
export function grossRoll(policy, today, from, to, unpaid = false) {
  const lines = {};
  for (let t = Math.floor((from ?? 0) / 12); (unpaid ? 12 * t < to : 12 * t <= to) && t < termOf(policy); t++) {
    const fromStart = from === undefined || from < 12 * t;
    const year = rollWithinYear(
      policy,
      today,
      t,
      fromStart ? 12 * t : from,
      Math.min(to, 12 * t + 12),
      fromStart,
      unpaid,
    );
    for (const [line, amount] of Object.entries(year)) lines[line] = (lines[line] ?? 0) + amount;
  }
  return lines;
}
