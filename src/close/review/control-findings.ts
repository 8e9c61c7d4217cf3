import { basename } from 'node:path';
import { shown } from '../../files/grid.js';
import { sumOf, withThousands } from '../../money/money.js';
import { type ControlLine, readControlFile } from '../../portfolio/control-file.js';
import type { FileKind } from '../../portfolio/file-kind.js';
import type { Layout } from '../../portfolio/layout.js';
import { statesSum } from '../../portfolio/total-row.js';
import type { ReviewFinding } from '../../record/manifest.js';

/** A file's rows by what became of them. Each group has the sum of its kind's amounts. */
export interface ReadFile {
  readonly kind: FileKind;
  readonly layout: Layout;
  readonly rows: readonly (Record<'outcome' | 'code' | 'currency', string> &
    Partial<Record<FileKind['amount'], string>> & { readonly rows: number })[];
}

/** A total row that disagrees is rejected as a row, but is no policy. */
function rowsIn(groups: ReadFile['rows']): number {
  const count = (wanted: (group: ReadFile['rows'][number]) => boolean): number =>
    groups.filter(wanted).reduce((sum, { rows }) => sum + rows, 0);
  return count(({ outcome }) => outcome === 'read') - count(({ code }) => code === 'total_mismatch');
}

function differencesFrom(
  { currency, rows, sum: stated }: ControlLine,
  { kind, layout, rows: all }: ReadFile,
): string[] {
  const groups = all.filter((group) => !currency || group.currency === currency);
  const sum = sumOf(groups.filter(({ outcome }) => outcome === 'read').map((group) => group[kind.amount] ?? 0));
  const unit = layout.amountUnits[kind.amount] ?? 1;
  const within = currency ? ` in ${currency}` : '';
  const differences: string[] = [];
  if (rowsIn(groups) !== rows)
    differences.push(
      `It counts ${withThousands(rows)} rows${within}, and the ${kind.name} has ${withThousands(rowsIn(groups))}.`,
    );
  if (!statesSum(stated, sum, unit)) {
    const inUnit = withThousands(sum.div(unit).toFixed());
    differences.push(
      `It gives ${kind.amountInWords} of ${shown(stated)}${within}, and the ${kind.name} adds up to ${inUnit}.`,
    );
  }
  return differences;
}

export function absentControl(path: string, { name }: FileKind): ReviewFinding[] {
  const text = `The control file ${basename(path)} is missing, so nothing shows that the ${name} is whole.`;
  return [{ code: 'control_mismatch', text }];
}

/** Sets every row that was read, whatever became of it, against the control file. */
export async function controlFindings(path: string, file: ReadFile): Promise<ReviewFinding[]> {
  const { kind, rows } = file;
  const { bytes, lines } = await readControlFile(path, kind.amount);
  if (!bytes) return absentControl(path, kind);
  const unlisted = rows.filter((group) => !lines.some(({ currency }) => !currency || currency === group.currency));
  const differences = [
    ...lines.flatMap((line) => differencesFrom(line, file)),
    ...(rowsIn(unlisted) > 0 ? [`Rows in currencies that it does not list: ${withThousands(rowsIn(unlisted))}.`] : []),
  ];
  if (differences.length === 0) return [];
  const text = `The ${kind.name} does not agree with the control file ${basename(path)}. ${differences.join(' ')}`;
  return [{ code: 'control_mismatch', text }];
}
