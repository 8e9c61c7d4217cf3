import { dayOf, monthOf } from '../../calendar/dates.js';
import { readAmount } from '../../files/forms/amounts.js';
import { type Form, type Meanings, squashed } from '../../files/forms/form.js';
import { COLUMN_NAMES, COLUMNS, type Column } from '../columns.js';
import { DateField } from '../fields/date-field.js';
import { BLANK } from '../fields/number-fields.js';
import type { Layout } from '../layout.js';
import type { PolicyReader } from '../policy-reader.js';
import { latestEnd, unitShown } from '../read-end.js';
import { isAgeAt, isAttainedAge } from '../read-lives.js';

/**
 * What a cell shows of its column. `swappable` and `unswappable` are dates that need no form,
 * by whether their day could also be a month. `contradicted` is a term or age that fits its dates in no sense.
 */
export type Sign = Form | 'ambiguous' | 'certain' | 'swappable' | 'unswappable' | 'contradicted';

export interface Sighting {
  count: number;
  readonly row: number;
  readonly value: string;
}

export type Evidence = Partial<Record<Column, Partial<Record<Sign, Sighting>>>>;

function signOf(meanings: Meanings<unknown>): Sign | undefined {
  if ('always' in meanings) return 'certain';
  const fits = (Object.keys(meanings) as Form[]).filter((form) => meanings[form] !== undefined);
  return fits.length > 1 ? 'ambiguous' : fits[0];
}

const SEX_SIGNS = new Map<string, Sign>(Object.entries({ p: 'ambiguous', l: 'p_female', w: 'p_male' }));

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
    (column) => (column === 'term' && 'end_date' in columns) || (column === 'issue_age' && 'birth_date' in columns),
  );
}

function signIn(reader: PolicyReader, column: Column): Sign | undefined {
  if (column === 'term') return termSign(reader);
  if (column === 'issue_age') return ageSign(reader);
  const field = reader.fields[column];
  const text = field.text();
  if (text === '') return undefined;
  if (COLUMNS[column] === 'sex') return SEX_SIGNS.get(squashed(text)) ?? 'certain';
  if (!(field instanceof DateField)) return signOf(readAmount(text).meanings);
  const meanings = field.meanings(reader.latestDate);
  if (!('always' in meanings) || dayOf(meanings.always) === monthOf(meanings.always)) return signOf(meanings);
  return dayOf(meanings.always) <= 12 ? 'swappable' : 'unswappable';
}

/** Reads the loaded rows for what they show of each column's form. */
export function survey(reader: PolicyReader): Evidence {
  const { row, layout } = reader;
  const columns = COLUMN_NAMES.filter(
    (column) =>
      ['date', 'amount', 'sex'].includes(COLUMNS[column]) && column in layout.columns && !layout.forms[column],
  ).concat(shownByDates(layout));
  const evidence: Evidence = {};
  while (row.nextFilled()) {
    if (row.damage()) continue;
    for (const column of columns) {
      const sign = signIn(reader, column);
      if (!sign) continue;
      evidence[column] ??= {};
      evidence[column][sign] ??= { count: 0, row: row.line, value: reader.fields[column].written().trim() };
      evidence[column][sign].count++;
    }
  }
  return evidence;
}

/** Adds a later chunk's evidence. */
export function addEvidence(total: Evidence, more: Evidence): void {
  for (const column of Object.keys(more) as Column[]) {
    total[column] ??= {};
    for (const [sign, sighting] of Object.entries(more[column] ?? {}) as [Sign, Sighting][]) {
      total[column][sign] ??= { ...sighting, count: 0 };
      total[column][sign].count += sighting.count;
    }
  }
}
