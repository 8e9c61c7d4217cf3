import type { Form } from '../../files/forms/form.js';
import type { Column } from '../columns.js';
import { FORM_NAMES, settingThatSettles } from '../fields/field.js';
import type { Layout } from '../layout.js';
import type { Evidence, Sighting } from './survey.js';

/** What the whole file says of each column's form. */
export interface Settlement {
  readonly forms: Layout['forms'];
  /** The cell that settled each form. */
  readonly because: Partial<Record<Column, string>>;
  /** Why the run must stop if it needs an unsettled cell of this column. Without one, only that row is rejected. */
  readonly doubts: Partial<Record<Column, string>>;
  readonly warnings: readonly string[];
}

/** One cell in this many is thin evidence: it may be a slip of the hand. */
const THIN = 20;

const cite = ({ row, value }: Sighting): string => `"${value}" in row ${row}`;

export function settle(layout: Layout, evidence: Evidence): Settlement {
  const forms = { ...layout.forms };
  const because: Settlement['because'] = {};
  const doubts: Settlement['doubts'] = {};
  const warnings: string[] = [];
  for (const column of Object.keys(evidence) as Column[]) {
    const signs = evidence[column] ?? {};
    const formsIn = (seen: typeof signs): [Form, Sighting][] =>
      Object.entries(seen).filter(([sign]) => sign in FORM_NAMES) as [Form, Sighting][];
    let shown = formsIn(signs);
    // The two lives' sexes are one list of codes, and the second is often all wives or all husbands.
    if (column === 'sex2' && shown.length === 0) shown = formsIn(evidence.sex ?? {});
    const name = `Column "${layout.headers[layout.columns[column] ?? 0]}"`;
    const { ambiguous } = signs;

    if (shown.length > 1) {
      forms[column] = 'mixed';
      const both = shown.map(([form, sighting]) => `${cite(sighting)} (${FORM_NAMES[form]})`).join(' and ');
      doubts[column] =
        `${name} mixes two forms: ${both}. ${settingThatSettles(column)} Rows that do not fit are then rejected.`;
    } else if (shown.length === 1) {
      const [[form, sighting]] = shown;
      forms[column] = form;
      because[column] = cite(sighting);
      if (ambiguous && ambiguous.count > THIN * sighting.count) {
        warnings.push(
          `${name} is read as ${FORM_NAMES[form]} on little evidence: ${cite(sighting)}. ${settingThatSettles(column)}`,
        );
      }
      if (!ambiguous && !signs.unswappable && (signs.swappable?.count ?? 0) > 2) {
        warnings.push(
          `${name} has text dates only where the day is over 12, and real dates only where it is not. ` +
            'Excel leaves that pattern when it swaps days and months: check the real dates.',
        );
      }
    } else if (ambiguous) {
      const cells = Object.values(signs).reduce((count, sighting) => count + sighting.count, 0);
      if (2 * ambiguous.count < cells) continue;
      doubts[column] =
        `${name} can be read two ways, as in ${cite(ambiguous)}, and no row settles it. ${settingThatSettles(column)}`;
    }
  }
  return { forms, because, doubts, warnings };
}

export function settledLayout(layout: Layout, settlement: Settlement | undefined): Layout {
  return settlement ? { ...layout, forms: settlement.forms, surveyed: true } : layout;
}
