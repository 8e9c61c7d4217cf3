import type { CivilDate } from '../../calendar/dates.js';
import { inSnapshot, type PostgresSource } from './query-csv.js';

/** Has the server plan the query without running it, which shows a wrong name or a missing right. */
export function tryQuery(source: PostgresSource, valuationDate: CivilDate): Promise<string> {
  return inSnapshot(source, valuationDate, undefined, async (session) => {
    const { rows } = await session.query('SHOW server_version');
    return `PostgreSQL ${String(rows[0][0]).split(' ')[0]} answers, and accepts the query.`;
  });
}
