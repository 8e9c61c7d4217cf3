import { ANY_COLUMNS, type AnyColumn, COLUMN_NAMES, type Column } from '../columns.js';
import type { Field } from '../fields/field.js';
import { BLANK } from '../fields/number-fields.js';
import type { Row } from '../fields/row.js';
import type { Layout } from '../layout.js';
import type { PolicyReader } from '../policy-reader.js';
import { latestEnd, unitShown } from '../read-end.js';
import { isAgeAt, isAttainedAge } from '../read-lives.js';
import { type Sign, type SignReader, signReader } from './cell-signs.js';

export interface Sighting {
  count: number;
  readonly row: number;
  readonly value: string;
}

export type Evidence = Partial<Record<AnyColumn, Partial<Record<Sign, Sighting>>>>;

function termSign({ fields, latestDate }: PolicyReader): Sign | undefined {
  const term = fields.term.read();
  if (typeof term !== 'number' || term <= 0) return undefined;
  const units = (fields.issue_date.readings(latestDate) ?? []).flatMap((issued) => {
    const ends = fields.end_date.readings(latestEnd(issued));
    return ends?.length ? [unitShown(term, issued, ends)] : [];
  });
  if (units.length === 0) return undefined;
  return units.includes('years') ? 'certain' : units.includes('months') ? 'in_months' : 'contradicted';
}

function ageSign({ fields, latestDate, valuationDate }: PolicyReader): Sign | undefined {
  const whole = fields.issue_age.read();
  const age = typeof whole === 'number' ? whole : Math.floor(fields.issue_age.fractional() ?? BLANK);
  const pairs = (fields.issue_date.readings(latestDate) ?? []).flatMap((issued) =>
    (fields.birth_date.readings(issued) ?? []).map((birth) => ({ issued, birth })),
  );
  if (age === BLANK || pairs.length === 0) return undefined;
  const atIssue = pairs.some(({ issued, birth }) => isAgeAt(age, birth, issued));
  if (pairs.some(({ birth }) => isAttainedAge(age, birth, valuationDate))) return atIssue ? undefined : 'attained_age';
  return atIssue ? 'certain' : 'contradicted';
}

/** The vague columns whose meaning a date in the same row can show. */
export function shownByDates({ vague, columns }: Layout): Column[] {
  return vague.filter(
    (column): column is Column =>
      (column === 'term' && 'end_date' in columns) || (column === 'issue_age' && 'birth_date' in columns),
  );
}

/** Whether the column has a form that is not yet known. */
export function needsSurvey({ columns, forms }: Layout, column: AnyColumn): boolean {
  return ['date', 'amount', 'sex'].includes(ANY_COLUMNS[column]) && column in columns && !forms[column];
}

/** Reads the loaded rows for what they show of each field's form. */
export function evidenceIn(row: Row, fields: readonly Field[], readerOf: (field: Field) => SignReader): Evidence {
  const readers = fields.map(readerOf);
  const seen = fields.map(() => new Map<Sign, Sighting>());
  while (row.nextFilled()) {
    if (row.damage()) continue;
    for (let at = 0; at < readers.length; at++) {
      const sign = readers[at]();
      if (!sign) continue;
      const sighting = seen[at].get(sign);
      if (sighting) sighting.count++;
      else seen[at].set(sign, { count: 1, row: row.line, value: fields[at].written().trim() });
    }
  }
  const evidence: Evidence = {};
  for (const [at, { column }] of fields.entries())
    if (seen[at].size > 0) evidence[column] = Object.fromEntries(seen[at]);
  return evidence;
}

export function survey(reader: PolicyReader): Evidence {
  const { row, layout, fields } = reader;
  const columns = COLUMN_NAMES.filter((column) => needsSurvey(layout, column)).concat(shownByDates(layout));
  return evidenceIn(
    row,
    columns.map((column) => fields[column]),
    (field) => {
      if (field === fields.term) return () => termSign(reader);
      return field === fields.issue_age ? () => ageSign(reader) : signReader(row, field, reader.latestDate);
    },
  );
}

/** Adds a later chunk's evidence. */
export function addEvidence(total: Evidence, more: Evidence): void {
  for (const column of Object.keys(more) as AnyColumn[]) {
    total[column] ??= {};
    for (const [sign, sighting] of Object.entries(more[column] ?? {}) as [Sign, Sighting][]) {
      total[column][sign] ??= { ...sighting, count: 0 };
      total[column][sign].count += sighting.count;
    }
  }
}
