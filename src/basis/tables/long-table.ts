import { InputError } from '../../errors.js';
import { type Grid, shown } from '../../files/grid.js';
import type { TableSettings } from '../table-schema.js';
import { columnNamed, labelOf, valuesUnder } from './columns.js';
import type { Column, Header } from './header.js';
import type { RateColumn } from './rate-columns.js';
import { listed, quoted } from './reading.js';
import type { Duration } from './table-headings.js';
import { sexInTitles, sexReader, tableWords } from './table-words.js';

// A table in long form has a row for each age and sex, or for each age and duration.

const SEX_HEADING = /^(sex|gender|jenis kelamin|kelamin|jk|geschlecht|sexe|sexo)( code)?$/;
const DURATION_HEADING =
  /^(t|dur|duration|durasi|(policy|pol|select) (year|yr|duration)|tahun (polis|ke))( years?| t)?$/;
const BOTH_SEXES = /^(total|both( sexes)?|all|persons|unisex|u|t|b|btsx|jumlah)$/i;

/** The rows of the figures, grouped by what they have in a column. */
function groups(body: Grid, { index }: Column): [string, Grid][] {
  const byValue = new Map<string, Grid[number][]>();
  for (const row of body) {
    const value = shown(row.cells[index]).toLowerCase();
    const rows = byValue.get(value);
    if (rows) rows.push(row);
    else byValue.set(value, [row]);
  }
  if (byValue.size > 200) throw new InputError('It has too many different sexes or durations.');
  return [...byValue];
}

const figureRows = ({ body, ages }: RateColumn): Grid => body.filter(({ cells }) => /\d/.test(cells[ages.index] ?? ''));

export function bySex(rates: RateColumn, divider: Column): RateColumn[] {
  const parts = groups(figureRows(rates), divider);
  // In a column of sexes, L is laki-laki even with no P beside it.
  const sexOf = sexReader(parts.flatMap(([value]) => (value === 'l' && parts.length === 1 ? ['l', 'p'] : value)));
  const unknown = parts.map(([value]) => value).filter((value) => !sexOf(value) && !BOTH_SEXES.test(value));
  if (unknown.length > 0 && parts.length > 1) {
    throw new InputError(
      `${labelOf(divider)} has ${listed(unknown.map(quoted))}, which is no sex. Write M and F, or give table: { male: …, female: … }, each with where: { ${divider.heading}: … }.`,
    );
  }
  const sexes = [...new Set(parts.map(([value]) => sexOf(value)))];
  return sexes.map((sex) => ({
    ...rates,
    sex: rates.sex ?? sex,
    body: parts.length === 1 ? rates.body : parts.flatMap(([value, rows]) => (sexOf(value) === sex ? rows : [])),
  }));
}

/** A duration that never repeats an age only counts the rows. */
export function byDuration(rates: RateColumn, divider: Column): RateColumn[] {
  const rows = figureRows(rates);
  if (new Set(rows.map(({ cells }) => cells[rates.ages.index])).size === rows.length) return [rates];
  return groups(rows, divider).map(([value, body]) => {
    const isUltimate = /^(ult(imate)?\.?|u|\d+ ?\+)$/.test(value);
    if (!isUltimate && !/^\d{1,3}([.,]0+)?$/.test(value))
      throw new InputError(`Row ${body[0].row}: ${quoted(value)} is not a duration.`);
    const duration: Duration = isUltimate ? 'ultimate' : Number.parseInt(value, 10);
    return { ...rates, duration, body };
  });
}

export function findDividers(
  header: Header,
  others: readonly Column[],
  names: TableSettings['columns'] = {},
): { sexes?: Column; durations?: Column } {
  const divider = (key: 'sex' | 'duration', fits: (column: Column) => boolean): Column | undefined =>
    names[key] ? columnNamed(header, names[key], `columns.${key}`) : others.find(fits);
  const holdsSexes = ({ index }: Column): boolean => {
    const values = valuesUnder(header, index);
    return values.length > 0 && values.length < 5 && values.every((value) => value.length < 12 && sexInTitles([value]));
  };
  const sexes = divider('sex', (column) => SEX_HEADING.test(tableWords(column.heading)) || holdsSexes(column));
  const durations = divider('duration', ({ heading }) => DURATION_HEADING.test(tableWords(heading)));
  return { sexes, durations };
}
