import { InputError } from '../../errors.js';
import { TABLE_UNITS, type TableSettings } from '../table-schema.js';
import { labelOf, labelsOf, notesOf, roughNumbers, valuesUnder } from './columns.js';
import type { Column, Header } from './header.js';
import type { RateColumn, TableColumns } from './rate-columns.js';
import { median, quoted, unitNamed } from './reading.js';
import { placesIn } from './table-words.js';

// What the size of a column's figures shows, where its heading leaves a doubt.

export const ASK_COLUMNS = 'Name the ones to use with columns: { male: …, female: … } or columns: { both: … }.';

/** A title's "per mille" is about the rates. Any other note may not be, so it counts only if the figures need it. */
export function placesOf(header: Header, column: Column, settings: TableSettings): number {
  if (settings.unit) return TABLE_UNITS[settings.unit];
  const own =
    placesIn(column.heading) ?? header.titles.map(placesIn).find((places) => places === TABLE_UNITS.per_mille);
  if (own) return own;
  const spare = header.columns.filter(
    ({ index }) => index === header.keyIndex || valuesUnder(header, index).length === 0,
  );
  const note = [...notesOf(header), ...spare.map(({ heading }) => heading)].find(placesIn);
  const places = placesIn(note ?? '');
  if (!note || !places) return 0;
  const figures = roughNumbers(header, column.index);
  if (figures.some((figure) => figure > 1)) return places;
  if (median(figures) > 0.05 && places <= TABLE_UNITS.per_mille) {
    const unit = unitNamed(TABLE_UNITS, places);
    throw new InputError(
      `It is not clear whether ${quoted(note)} is about its rates. Set unit: ${unit} or unit: decimal.`,
    );
  }
  return 0;
}

/** Another column of about the same size, or of probabilities, may be the other sex's or another duration's. */
export function unusedWarning(
  header: Header,
  { column, duration, kind }: RateColumn,
  found: TableColumns,
  used: ReadonlySet<Column>,
): string[] {
  const size = median(roughNumbers(header, column.index));
  // Beside survivors, one column of q in words is their own.
  const explained = kind === 'l' ? found.rates.find((each) => each.kind === 'q')?.column : undefined;
  const unused = found.possible.filter((each) => !used.has(each) && each !== explained);
  const alike = unused.filter(({ index }) => {
    const figures = roughNumbers(header, index);
    const isCount =
      figures.length > 1 &&
      figures.every(
        (figure, at) => Number.isInteger(figure) && (at === 0 || [0, 1].includes(figure - figures[at - 1])),
      );
    return (
      !isCount &&
      (figures.every((figure) => figure >= 0 && figure <= 1) || Math.abs(Math.log10(median(figures) / size)) < 1)
    );
  });
  if (alike.length === 0) return [];
  if (duration !== undefined)
    throw new InputError(`${labelsOf(alike)} is not one duration. Head it with one, or remove it.`);
  return [
    `${labelOf(column)} serves both sexes, and ${labelsOf(alike)} may hold rates too but is not used. ${ASK_COLUMNS}`,
  ];
}
