import { messageOf } from '../errors.js';
import { COLUMN_NAMES } from '../portfolio/columns.js';
import { isCorrected, RULES } from '../rules.js';
import type { StoredRun } from './stored-run.js';

/** The ways in which today's rules would read a run's portfolio differently, judged from its header and first rows. */
export async function readingDifferences({ portfolio, layout, configuration }: StoredRun): Promise<string[]> {
  const { settings, assumptions } = configuration;
  if (isCorrected(assumptions.rules, 'portfolio_reading')) return [];
  try {
    const today = portfolio.readAfresh(settings.portfolio, { ...assumptions, rules: RULES }).layout;
    return COLUMN_NAMES.filter(
      (column) => column in today.columns && today.columns[column] !== layout.columns[column],
    ).map((column) => `"${today.headers[today.columns[column] ?? -1]}" is read as ${column}.`);
  } catch (error) {
    return [`The portfolio is refused. ${messageOf(error)}`];
  }
}
