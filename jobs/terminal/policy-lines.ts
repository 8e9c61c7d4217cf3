import { CASH_FLOW_LINES, LINE_NAMES, type LineName } from '../../src/actuarial/projection/lines.js';
import type { MonthlyTable } from '../../src/explain/monthly-table.js';
import { withThousands } from '../../src/money/money.js';
import type { ReserveTable } from '../../src/valuation/reserve-table.js';
import { table } from './print.js';

export function premiumLines({ net_premium, alpha = '', beta = '', modification_years }: ReserveTable): string[] {
  if (net_premium === undefined) return [];
  const rows = [
    ['P  net level premium', withThousands(net_premium)],
    ['α  first-year premium', withThousands(alpha)],
    [`β  renewal premium, to year ${modification_years}`, withThousands(beta)],
  ];
  return ['', ...table(rows)];
}

/** A line that is zero in every month is left out. */
export function monthlyLines({ rows, present_values }: MonthlyTable): string[] {
  if (rows.length === 0) return ['', 'The policy has outlived its mortality table, so there is no month to project.'];
  const names = LINE_NAMES.filter((name) => rows.some((row) => Number(row[name]) !== 0));
  const amounts = (lines: Record<LineName, string>, total: string): string[] =>
    [...names.map((name) => lines[name]), total].map(withThousands);
  return [
    '',
    'The amounts expected in each policy month, with any margins. Outgo is positive.',
    ...table([
      ['From', 'Month', 'In force', ...names.map((name) => CASH_FLOW_LINES[name].label), 'Present value'],
      ...rows.map((row) => [row.from, String(row.month), row.in_force.toFixed(8), ...amounts(row, row.present_value)]),
      ['Present value', '', '', ...amounts(present_values, present_values.total)],
    ]),
  ];
}
