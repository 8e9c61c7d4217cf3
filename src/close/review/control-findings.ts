import { basename } from 'node:path';
import { shown } from '../../files/grid.js';
import { sumOf, withThousands } from '../../money/money.js';
import { type ControlLine, readControlFile } from '../../portfolio/control-file.js';
import type { Layout } from '../../portfolio/layout.js';
import { statesSum } from '../../portfolio/total-row.js';
import type { ReviewFinding } from '../../record/manifest.js';
import type { RowGroup, Summary } from '../../valuation/summary/summary.js';

/** A total row that disagrees is rejected as a row, but is no policy. */
function rowsIn(groups: readonly RowGroup[]): number {
  const count = (wanted: (group: RowGroup) => boolean): number =>
    groups.filter(wanted).reduce((sum, { rows }) => sum + rows, 0);
  return count(({ outcome }) => outcome === 'read') - count(({ code }) => code === 'total_mismatch');
}

function differencesFrom(
  { currency, rows, sum_assured }: ControlLine,
  all: readonly RowGroup[],
  layout: Layout,
): string[] {
  const groups = all.filter((group) => !currency || group.currency === currency);
  const sum = sumOf(groups.filter(({ outcome }) => outcome === 'read').map((group) => group.sum_assured));
  const within = currency ? ` in ${currency}` : '';
  const differences: string[] = [];
  if (rowsIn(groups) !== rows)
    differences.push(
      `It counts ${withThousands(rows)} rows${within}, and the extract has ${withThousands(rowsIn(groups))}.`,
    );
  if (!statesSum(sum_assured, sum, layout)) {
    const inUnit = withThousands(sum.div(layout.amountUnits.sum_assured ?? 1).toFixed());
    differences.push(`It gives a sum assured of ${shown(sum_assured)}${within}, and the extract adds up to ${inUnit}.`);
  }
  return differences;
}

export function absentControl(path: string): ReviewFinding[] {
  const text = `The control file ${basename(path)} is missing, so nothing shows that the extract is whole.`;
  return [{ code: 'control_mismatch', text }];
}

/** Sets every row that was read, valued or not, against the control file. */
export async function controlFindings(path: string, { rows }: Summary, layout: Layout): Promise<ReviewFinding[]> {
  const { bytes, lines } = await readControlFile(path);
  if (!bytes) return absentControl(path);
  const unlisted = rows.filter((group) => !lines.some(({ currency }) => !currency || currency === group.currency));
  const differences = [
    ...lines.flatMap((line) => differencesFrom(line, rows, layout)),
    ...(rowsIn(unlisted) > 0 ? [`Rows in currencies that it does not list: ${withThousands(rowsIn(unlisted))}.`] : []),
  ];
  if (differences.length === 0) return [];
  const text = `The extract does not agree with the control file ${basename(path)}. ${differences.join(' ')}`;
  return [{ code: 'control_mismatch', text }];
}
