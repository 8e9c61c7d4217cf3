import { COLUMN_NAMES, COLUMNS, type Column, MONEY_COLUMNS } from '../../portfolio/columns.js';
import { DAY_ADVICE } from '../../portfolio/fields/date-field.js';
import { settingThatSettles } from '../../portfolio/fields/field.js';
import { isScaledTitle } from '../../portfolio/header/amount-units.js';
import { blank, type Entry, quoted, sectionOf } from './entries.js';
import { type Extract, headingOf, questionOn } from './extract.js';

const FORM_KEYS = {
  date_order: { kind: 'date', advice: 'Write day_first or month_first.' },
  decimal_mark: { kind: 'amount', advice: 'Write point if 1.000 is one, or comma if 1.000 is a thousand.' },
} as const;

function warningsOn(extract: Extract, column: Column): string[] {
  return extract.settlement.warnings.filter((warning) => warning.startsWith(`Column "${headingOf(extract, column)}" `));
}

/** Why the column's form is open: it shows both, or neither, or one on little evidence. */
export function doubtOfForm(extract: Extract, column: Column): string | undefined {
  const { settlement, evidence } = extract;
  const setting = settingThatSettles(column);
  const stated = settlement.doubts[column] ?? warningsOn(extract, column).find((warning) => warning.endsWith(setting));
  if (stated) return stated.replace(` ${setting}`, '');
  const { ambiguous } = evidence[column] ?? {};
  if (!ambiguous || settlement.forms[column]) return undefined;
  return `${quoted(ambiguous.value)} in row ${ambiguous.row} can be read two ways, and no row settles it.`;
}

/** Each column has its own line, so that one column's evidence never decides another. */
function formEntries(extract: Extract, key: keyof typeof FORM_KEYS): Entry[] {
  const { kind, advice } = FORM_KEYS[key];
  const { forms, because } = extract.settlement;
  const entries = COLUMN_NAMES.filter((column) => COLUMNS[column] === kind).flatMap((column): Entry[] => {
    const doubt = doubtOfForm(extract, column);
    if (doubt) return [blank(column, `${doubt} ${advice}`)];
    const value = forms[column]?.replace('decimal_', '');
    // A stated form is not looked into again, which would end the warning of days and months that Excel has swapped.
    const [warning] = warningsOn(extract, column);
    const shown = warning !== undefined || (kind === 'date' && extract.layout.celled);
    const beside = `shown by ${because[column]}`;
    return value ? [{ key: column, value, beside, above: warning, shown }] : [];
  });
  return sectionOf(key, entries);
}

const NAMES_AN_AMOUNT = /\bUP\b|uang pertanggungan|sums? (assured|insured)|premi/i;

function unitEntries(extract: Extract): Entry[] {
  const question = questionOn(extract, 'amount_unit');
  if (!question) return [];
  const columns = MONEY_COLUMNS.filter((column) => column in extract.layout.columns);
  // A title that names no amount speaks of them all, even one whose column is named later.
  if (columns.length === 0 || extract.titles.some((title) => isScaledTitle(title) && !NAMES_AN_AMOUNT.test(title)))
    return [blank('amount_unit', `${question.message} It applies to every amount, premiums too.`)];
  const each = columns.map((column) => blank(column, '', quoted(headingOf(extract, column))));
  return sectionOf('amount_unit', each, question.message);
}

function dayEntries(extract: Extract): Entry[] {
  const reason =
    questionOn(extract, 'day_of_month')?.message ??
    extract.mapping.warnings
      .find((warning) => warning.endsWith(DAY_ADVICE))
      ?.replace(/, so the month's last is taken/, '');
  return reason ? [blank('day_of_month', reason)] : [];
}

/** How the dates and amounts are written. */
export function allFormEntries(extract: Extract): Entry[] {
  return [
    ...formEntries(extract, 'date_order'),
    ...dayEntries(extract),
    ...formEntries(extract, 'decimal_mark'),
    ...unitEntries(extract),
  ];
}
