import { timeUnitOf } from '../../files/forms/units.js';
import type { Column } from '../columns.js';
import { frequencyNamedBy } from '../forms/words.js';
import { type Layout, type ReadingSettings, supplies } from '../layout.js';
import { SUSPICIONS } from '../suspicions.js';
import type { FirstRows } from './first-rows.js';
import { type Match, RANKS } from './names.js';

/** Terms in years are seldom all multiples of six. One such term says little, unless its heading is a loan's. */
function looksLikeMonths(cells: readonly string[], loose: boolean): boolean {
  const terms = [...new Set(cells.map((cell) => Number(cell.replace(',', '.'))))];
  return (
    terms.every((term) => term % 6 === 0) &&
    terms.filter((term) => term > 0 && term % 12 === 0).length > (loose ? 0 : 1)
  );
}

/** The columns whose heading leaves their meaning open. Naming one under `portfolio.columns` says what it means. */
export function vagueColumns(
  headers: readonly string[],
  columns: Layout['columns'],
  matches: readonly (Match | undefined)[],
  rows: FirstRows,
  settings: ReadingSettings,
): { vague: Column[]; warnings: string[] } {
  const has = (column: Column): boolean => supplies({ ...settings, columns }, column);
  const headingOf = (column: Column): string | undefined => headers[columns[column] ?? -1];
  const isLoose = (column: Column): boolean =>
    [RANKS.loose, RANKS.possible].some((rank) => rank === matches[columns[column] ?? -1]?.rank);
  const vague: Column[] = isLoose('issue_age') ? ['issue_age'] : [];
  const warnings: string[] = [];

  const term = headingOf('term');
  if (
    term &&
    !settings.columns?.term &&
    !settings.defaults?.term &&
    !has('term_months') &&
    timeUnitOf(term) !== 'years'
  ) {
    if (!has('end_date') && looksLikeMonths(rows.filled(columns.term), isLoose('term')))
      warnings.push(`${SUSPICIONS.term_perhaps_months(term)}.`);
    else vague.push('term');
  }
  const premiumTerm = headingOf('premium_term');
  if (premiumTerm && !settings.columns?.premium_term && timeUnitOf(premiumTerm) !== 'years') vague.push('premium_term');
  const premium = headingOf('gross_premium');
  if (premium && premium.toLowerCase() !== 'gross_premium') {
    const named = frequencyNamedBy(premium);
    if (named === undefined ? !settings.columns?.gross_premium : named !== 1) vague.push('gross_premium');
  }
  const frequency = headingOf('frequency');
  const explained = frequency === 'frequency' || settings.columns?.frequency || settings.values?.frequency;
  // Three or six premiums a year are rare, and three or six months between premiums are not.
  if (frequency && !explained && rows.filled(columns.frequency).some((cell) => /^0?[36]([.,]0+)?$/.test(cell)))
    warnings.push(`${SUSPICIONS.frequency_perhaps_months(frequency)}.`);
  return { vague, warnings };
}
