import type { ServerForms } from '../files/postgres/query-csv.js';
import type { Layout } from './layout.js';

/** What the database server's own settings decided. A column that is not read, such as updated_at, decides nothing. */
export function serverWarnings(forms: ServerForms | undefined, layout: Layout): string[] {
  if (!forms) return [];
  const read = new Set(Object.values(layout.columns));
  const headings = (places: readonly number[]): string[] =>
    places.filter((place) => read.has(place)).map((place) => layout.headers[place]);
  const warnings = headings(forms.money).map(
    (name) =>
      `The column ${name} has the type money, which PostgreSQL writes with the currency sign of its own locale. Cast it in the query: ${name}::numeric.`,
  );
  const zoned = [...new Set([...headings(forms.zoned), ...forms.zoned_in_query])];
  if (zoned.length > 0) {
    warnings.push(
      `The dates of ${zoned.join(', ')} (timestamptz) were taken in the time zone of the PostgreSQL session, ${forms.time_zone}, and may be a day off. Set portfolio.postgres.time_zone to the zone of the policies, such as Asia/Jakarta, and start a new run.`,
    );
  }
  return warnings;
}
