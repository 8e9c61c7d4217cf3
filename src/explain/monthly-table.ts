import { CASH_FLOW_LINES, type LineName, linesOf, type Timing } from '../actuarial/projection/lines.js';
import { cededValue } from '../actuarial/projection/treaty.js';
import { addMonths, type CivilDate, toIso } from '../calendar/dates.js';
import { minorToText, scaled } from '../money/minor-units.js';
import type { Policy } from '../portfolio/policy.js';
import type { GrossPremiumValuer } from '../valuation/valuers/gross-premium-valuer.js';

/** A treaty's flows. Both are positive, and neither is part of the reserve. */
export const TREATY_LINES = { reinsurance_premiums: 'Reinsurance premiums', recoveries: 'Recoveries' } as const;
type TreatyLine = keyof typeof TREATY_LINES;

/** The lines that the policy has. */
export type MonthlyAmounts = Partial<Record<LineName | TreatyLine, string>>;

/** One policy month. The amounts are money, and outgo is positive. */
export interface MonthlyRow extends MonthlyAmounts {
  /** From 0. */
  readonly month: number;
  /** The day on which it begins; the valuation date for the current month. */
  readonly from: string;
  /** The share of the policy in force on that day. */
  readonly in_force: number;
  /** At the month's end, if the policy is still in force. */
  readonly fund?: string;
  readonly present_value: string;
}

export interface MonthlyTable {
  readonly rows: readonly MonthlyRow[];
  /** Of each line; and of them all but a treaty's, which is the reserve before floors, less any fund. */
  readonly present_values: MonthlyAmounts & { readonly total: string };
  /** The day on which the fund cannot pay its charge, so that the policy and the rows end. */
  readonly fund_runs_out?: string;
}

/** The projection that gives the policy's reserve. Each figure is rounded by itself. */
export function monthlyTableOf(policy: Policy, valuer: GrossPremiumValuer, valuationDate: CivilDate): MonthlyTable {
  const reserve = valuer.reserveOf(policy);
  const { today, months, fund, treaty } = reserve.policy;
  const end = valuer.covers(policy, today) ? (fund?.lastsUntil ?? months) : undefined;
  const lines = linesOf(reserve.policy);
  const names = [...lines, ...(treaty ? (Object.keys(TREATY_LINES) as TreatyLine[]) : [])];
  const byLine = <Value>(value: (name: LineName | TreatyLine) => Value) =>
    Object.fromEntries(names.map((name) => [name, value(name)])) as Record<LineName | TreatyLine, Value>;
  const length = end === undefined ? 0 : end - today.month;
  const rows = Array.from({ length }, () => ({ inForce: 0, value: 0, amounts: byLine(() => 0) }));
  const values = byLine(() => 0);
  for (const status of rows.length > 0 ? reserve.statuses : []) {
    const discounted = reserve.projected(status, today);
    /** Returns its present value. */
    const add = (k: number, name: LineName | TreatyLine, paid: Timing, amount: number): number => {
      const value = status.sign * amount * discounted.factor(paid, k);
      rows[k].amounts[name] += status.sign * amount;
      values[name] += value;
      return value;
    };
    for (const [k, row] of rows.entries()) {
      const own = discounted.projection.rows[k];
      row.inForce += status.sign * own.inForce;
      for (const name of lines) row.value += add(k, name, CASH_FLOW_LINES[name].paid, own.amount(name));
    }
    if (!treaty) continue;
    cededValue(discounted, treaty, (k, premium, recovery) => {
      add(k, 'reinsurance_premiums', 'start', premium);
      add(k, 'recoveries', 'claim', recovery);
    });
  }
  const money = (amount: number): string => minorToText(scaled(1, amount), policy.currency.decimals);
  return {
    rows: rows.map(({ inForce, value, amounts }, k) => ({
      month: today.month + k,
      from: toIso(k === 0 ? valuationDate : addMonths(policy.issueDate, today.month + k)),
      in_force: inForce,
      ...(fund && { fund: money(fund.atEnd[today.month + k]) }),
      ...byLine((name) => money(amounts[name])),
      present_value: money(value),
    })),
    present_values: {
      ...byLine((name) => money(values[name])),
      total: money(valuer.reserveAt(policy, valuationDate)),
    },
    ...(end !== undefined && end < months && { fund_runs_out: toIso(addMonths(policy.issueDate, end)) }),
  };
}
