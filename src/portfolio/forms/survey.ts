import { type CivilDate, dayOf, monthOf } from '../../calendar/dates.js';
import { readAmount } from '../../files/forms/amounts.js';
import { type Form, type Meanings, squashed } from '../../files/forms/form.js';
import { ANY_COLUMNS, type AnyColumn, COLUMN_NAMES, type Column } from '../columns.js';
import { DateField } from '../fields/date-field.js';
import type { Field } from '../fields/field.js';
import { AmountField, BLANK } from '../fields/number-fields.js';
import type { Row } from '../fields/row.js';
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

export type Evidence = Partial<Record<AnyColumn, Partial<Record<Sign, Sighting>>>>;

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
    (column): column is Column =>
      (column === 'term' && 'end_date' in columns) || (column === 'issue_age' && 'birth_date' in columns),
  );
}

/** Whether the column has a form that is not yet known. */
export function needsSurvey({ columns, forms }: Layout, column: AnyColumn): boolean {
  return ['date', 'amount', 'sex'].includes(ANY_COLUMNS[column]) && column in columns && !forms[column];
}

function signOfCell(field: Field, text: string, latestDate: CivilDate): Sign | undefined {
  if (text === '') return undefined;
  if (ANY_COLUMNS[field.column] === 'sex') return SEX_SIGNS.get(squashed(text)) ?? 'certain';
  if (!(field instanceof DateField)) return signOf(readAmount(text).meanings);
  const meanings = field.meanings(latestDate);
  if (!('always' in meanings) || dayOf(meanings.always) === monthOf(meanings.always)) return signOf(meanings);
  return dayOf(meanings.always) <= 12 ? 'swappable' : 'unswappable';
}

const MOST_KNOWN = 50_000;

/** What a date, an amount or a sex shows. That is remembered by its text; and for an amount, by its marks and their places. */
export function cellSigns(latestDate: CivilDate): (field: Field) => Sign | undefined {
  const known = { date: new Map<string, Sign | undefined>(), amount: new Map<string, Sign | undefined>() };
  return (field) => {
    const text = field.text();
    const signs = field instanceof AmountField ? known.amount : field instanceof DateField ? known.date : undefined;
    if (!signs || text === '') return signOfCell(field, text, latestDate);
    const key = signs === known.amount ? text.replace(/[1-9]/g, '1') : text;
    if (signs.size > MOST_KNOWN) signs.clear();
    if (!signs.has(key)) signs.set(key, signOfCell(field, text, latestDate));
    return signs.get(key);
  };
}

/** Reads the loaded rows for what they show of each field's form. */
export function evidenceIn(row: Row, fields: readonly Field[], signIn: (field: Field) => Sign | undefined): Evidence {
  const evidence: Evidence = {};
  while (row.nextFilled()) {
    if (row.damage()) continue;
    for (const field of fields) {
      const { column } = field;
      const sign = signIn(field);
      if (!sign) continue;
      evidence[column] ??= {};
      evidence[column][sign] ??= { count: 0, row: row.line, value: field.written().trim() };
      evidence[column][sign].count++;
    }
  }
  return evidence;
}

export function survey(reader: PolicyReader): Evidence {
  const { row, layout, fields } = reader;
  const columns = COLUMN_NAMES.filter((column) => needsSurvey(layout, column)).concat(shownByDates(layout));
  const signIn = cellSigns(reader.latestDate);
  return evidenceIn(
    row,
    columns.map((column) => fields[column]),
    (field) => {
      if (field === fields.term) return termSign(reader);
      return field === fields.issue_age ? ageSign(reader) : signIn(field);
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
