import { CASH_FLOW_LINES, LINE_NAMES, type LineName } from '../actuarial/projection/lines.js';
import { addMonths, type CivilDate, toIso } from '../calendar/dates.js';
import { minorToText, scaled } from '../money/minor-units.js';
import type { Policy } from '../portfolio/policy.js';
import type { GrossPremiumValuer } from '../valuation/valuers/gross-premium-valuer.js';

/** One policy month. The amounts are money, and outgo is positive. */
export interface MonthlyRow extends Record<LineName, string> {
  /** From 0. */
  readonly month: number;
  /** The day on which it begins; the valuation date for the current month. */
  readonly from: string;
  /** The share of the policy in force on that day. */
  readonly in_force: number;
  readonly present_value: string;
}

export interface MonthlyTable {
  readonly rows: readonly MonthlyRow[];
  /** Of each line, and of them all, which is the reserve before floors. */
  readonly present_values: Record<LineName | 'total', string>;
}

function byLine<Value>(value: (name: LineName) => Value): Record<LineName, Value> {
  return Object.fromEntries(LINE_NAMES.map((name) => [name, value(name)])) as Record<LineName, Value>;
}

/** The projection that gives the policy's reserve. Each figure is rounded by itself. */
export function monthlyTableOf(policy: Policy, valuer: GrossPremiumValuer, valuationDate: CivilDate): MonthlyTable {
  const reserve = valuer.reserveOf(policy);
  const { today, months } = reserve.policy;
  const length = valuer.covers(policy, today) ? months - today.month : 0;
  const rows = Array.from({ length }, () => ({ inForce: 0, value: 0, lines: byLine(() => 0) }));
  const values = byLine(() => 0);
  for (const status of rows.length > 0 ? reserve.statuses : []) {
    const discounted = reserve.projected(status, today);
    for (const [k, row] of rows.entries()) {
      const own = discounted.projection.rows[k];
      row.inForce += status.sign * own.inForce;
      for (const name of LINE_NAMES) {
        const amount = status.sign * own.amount(name);
        const value = amount * discounted.factor(CASH_FLOW_LINES[name].paid, k);
        row.lines[name] += amount;
        row.value += value;
        values[name] += value;
      }
    }
  }
  const money = (amount: number): string => minorToText(scaled(1, amount), policy.currency.decimals);
  return {
    rows: rows.map(({ inForce, value, lines }, k) => ({
      month: today.month + k,
      from: toIso(k === 0 ? valuationDate : addMonths(policy.issueDate, today.month + k)),
      in_force: inForce,
      ...byLine((name) => money(lines[name])),
      present_value: money(value),
    })),
    present_values: {
      ...byLine((name) => money(values[name])),
      total: money(valuer.reserveAt(policy, valuationDate)),
    },
  };
}
