import type { Form } from '../../files/forms/form.js';
import { ANY_COLUMN_NAMES, ANY_COLUMNS, type AnyColumn, EXIT_DATE_NAMES } from '../columns.js';
import { FORM_NAMES, settingThatSettles } from '../fields/field.js';
import type { Layout } from '../layout.js';
import type { Evidence, Sighting } from './survey.js';

/** What the whole file says of each column's form. */
export interface Settlement {
  readonly forms: Layout['forms'];
  /** The cell that settled each form. */
  readonly because: Partial<Record<AnyColumn, string>>;
  /** Why the run must stop if it needs an unsettled cell of this column. Without one, only that row is rejected. */
  readonly doubts: Partial<Record<AnyColumn, string>>;
  readonly warnings: readonly string[];
}

/** One cell in this many is thin evidence: it may be a slip of the hand. */
const THIN = 20;

/** Some columns are written as another is, and are often on too few rows to show that by themselves. */
const LEADERS: readonly { leader: AnyColumn; words: string; of: readonly AnyColumn[] }[] = [
  { leader: 'issue_date', words: 'the issue dates', of: ['end_date', 'paid_to_date', ...EXIT_DATE_NAMES] },
  { leader: 'incurred_date', words: 'the incurred dates', of: ['reported_date', 'paid_date', 'declined_date'] },
  { leader: 'amount', words: 'the amounts', of: ['paid_amount'] },
];

const cite = ({ row, value }: Sighting): string => `"${value}" in row ${row}`;

/** With fewer, a term in months among terms in years is more likely a wrong end date. */
const FEWEST_IN_MONTHS = 3;

type Signs = NonNullable<Evidence[AnyColumn]>;

/** A term is in months, or an age is the attained one, only if the rows' dates say so more often than they say nothing. */
function otherMeaning({ in_months, attained_age, certain, contradicted }: Signs): Form | 'mixed' | undefined {
  const [usual, unexplained] = [certain?.count ?? 0, contradicted?.count ?? 0];
  if (attained_age) return attained_age.count > usual + unexplained ? 'attained_age' : undefined;
  if (!in_months || in_months.count <= unexplained) return undefined;
  if (usual === 0) return 'in_months';
  return in_months.count >= Math.min(usual, FEWEST_IN_MONTHS) ? 'mixed' : undefined;
}

export function settle(layout: Layout, evidence: Evidence): Settlement {
  const forms = { ...layout.forms };
  const because: Settlement['because'] = {};
  const doubts: Settlement['doubts'] = {};
  const warnings: string[] = [];
  for (const column of ANY_COLUMN_NAMES.filter((name) => name in evidence)) {
    const signs = evidence[column] ?? {};
    const formsIn = (seen: Signs): [Form, Sighting][] =>
      Object.entries(seen).filter(([sign]) => sign in FORM_NAMES) as [Form, Sighting][];
    let shown = formsIn(signs);
    // The two lives' sexes are one list of codes, and the second is often all wives or all husbands.
    if (column === 'sex2' && shown.length === 0) shown = formsIn(evidence.sex ?? {});
    const name = `Column "${layout.headers[layout.columns[column] ?? 0]}"`;
    const { ambiguous } = signs;
    const { leader, words } = LEADERS.find(({ of }) => of.includes(column)) ?? {};
    const led =
      leader && (ambiguous || shown.length > 0) && shown.every(([form]) => form === forms[leader]) && forms[leader];

    if (layout.vague.includes(column) && ANY_COLUMNS[column] === 'whole') {
      const meaning = otherMeaning(signs);
      if (!meaning) continue;
      forms[column] = meaning;
      because[column] = cite(shown[0][1]);
      if (meaning === 'mixed')
        warnings.push(
          `${name} holds both years and months, as in ${because[column]}. Each row's end date decides which.`,
        );
    } else if (led && led !== 'mixed') {
      forms[column] = led;
      because[column] = shown.length > 0 ? cite(shown[0][1]) : words;
    } else if (shown.length > 1) {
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
