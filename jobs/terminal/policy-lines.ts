import { CASH_FLOW_LINES, LINE_NAMES } from '../../src/actuarial/projection/lines.js';
import { type MonthlyAmounts, type MonthlyTable, TREATY_LINES } from '../../src/explain/monthly-table.js';
import { RATE_FILES_TITLE, rateInWords } from '../../src/explain/rate-files.js';
import type { Working } from '../../src/explain/working.js';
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

export function workingLines({ description, valuation_date, steps, rate_files, limits }: Working): string[] {
  return [
    ...description,
    '',
    `At ${valuation_date}:`,
    ...table(steps.map(([what, value]) => [what, withThousands(value)])),
    ...(rate_files ? ['', `${RATE_FILES_TITLE}:`, ...rate_files.map(rateInWords)] : []),
    ...(limits ? ['', limits] : []),
  ];
}

/** A line that is zero in every month is left out. */
export function monthlyLines({ rows, present_values, fund_runs_out }: MonthlyTable): string[] {
  if (rows.length === 0) return ['', 'The policy has outlived its mortality table, so there is no month to project.'];
  const inUse = (name: keyof MonthlyAmounts): boolean => rows.some((row) => Number(row[name] ?? 0) !== 0);
  const lines = LINE_NAMES.filter(inUse);
  const ofTreaty = (Object.keys(TREATY_LINES) as (keyof typeof TREATY_LINES)[]).filter(inUse);
  const anyFund = rows[0].fund !== undefined;
  const amounts = (own: MonthlyAmounts, total: string, fund = ''): string[] =>
    [...(anyFund ? [fund] : []), ...lines.map((name) => own[name]), total, ...ofTreaty.map((name) => own[name])].map(
      (amount = '') => withThousands(amount),
    );
  const headings = [
    ...(anyFund ? ['Fund at its end'] : []),
    ...lines.map((name) => CASH_FLOW_LINES[name].label),
    'Present value',
    ...ofTreaty.map((name) => TREATY_LINES[name]),
  ];
  return [
    '',
    'The amounts expected in each policy month, with any margins. Outgo is positive.',
    ...(anyFund ? ["They are the company's own flows. The fund is that of a policy that stays in force."] : []),
    ...(ofTreaty.length > 0 ? ["The treaty's premiums and recoveries are not part of a month's present value."] : []),
    ...table([
      ['From', 'Month', 'In force', ...headings],
      ...rows.map((row) => [
        row.from,
        String(row.month),
        row.in_force.toFixed(8),
        ...amounts(row, row.present_value, row.fund),
      ]),
      ['Present value', '', '', ...amounts(present_values, present_values.total)],
    ]),
    ...(fund_runs_out ? [`On ${fund_runs_out} the fund cannot pay its charge, so the policy ends.`] : []),
  ];
}
