import { dayOf, monthOf } from '../../calendar/dates.js';
import { readAmount } from '../../files/forms/amounts.js';
import { type Form, type Meanings, squashed } from '../../files/forms/form.js';
import { COLUMN_NAMES, COLUMNS, type Column } from '../columns.js';
import { DateField } from '../fields/date-field.js';
import type { PolicyReader } from '../policy-reader.js';

/**
 * What a cell shows of its column. `swappable` and `unswappable` are dates that need no form,
 * by whether their day could also be a month.
 */
export type Sign = Form | 'ambiguous' | 'certain' | 'swappable' | 'unswappable';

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

function signIn(reader: PolicyReader, column: Column): Sign | undefined {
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
  );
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
