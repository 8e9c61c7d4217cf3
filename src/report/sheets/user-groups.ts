import type { UserGroup } from '../../valuation/summary/summary.js';
import type { Sheet } from '../layout/sheet.js';
import type { TableColumn } from '../layout/table.js';
import { adjustmentName } from '../names.js';
import type { Report } from '../report.js';

export function userGroupSheets(report: Report): Sheet[] {
  const { say, run } = report;
  const { groupBy } = run.assumptions;
  if (groupBy.length === 0) return [];
  const sheet = report.sheet(
    say('By group', 'Per kelompok'),
    `${say('Reserves by', 'Cadangan menurut')} ${groupBy.join(', ')}`,
  );
  const adjustments = run.summary.reserves
    .filter((group) => group.adjustment)
    .map((group) => ({ ...group, values: [`${group.product}: ${adjustmentName(say)}`] }));
  const columns: TableColumn<UserGroup>[] = [
    ...groupBy.map((heading, at) => ({ heading, text: (group: UserGroup) => group.values[at] ?? '' })),
    { heading: say('Policies', 'Polis'), key: 'policies', count: (group) => group.policies },
    { heading: say('Sum assured', 'Uang pertanggungan'), key: 'sum_assured', money: (group) => group.sum_assured },
    { heading: say('Reserve', 'Cadangan'), key: 'reserve', money: (group) => group.reserve },
  ];
  report.tieAll(sheet, report.table(sheet, columns, [...run.summary.groups, ...adjustments], { main: true }));
  return [sheet];
}
