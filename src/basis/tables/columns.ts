import { InputError } from '../../errors.js';
import { isNil, squashed } from '../../files/forms/form.js';
import { shown } from '../../files/grid.js';
import { columnName } from '../../files/workbook/column-name.js';
import { type Column, type Header, isFigure } from './header.js';
import { listed, quoted } from './reading.js';

// Naming the columns of a table or curve, in settings and in messages.

export function labelOf({ index, heading }: Column): string {
  return heading ? `${quoted(heading)} (column ${columnName(index)})` : `column ${columnName(index)}`;
}

export const labelsOf = (columns: readonly Column[]): string => listed(columns.map(labelOf));

/** By its whole heading, by one row of it, or as "column C". The closest spelling wins: lx is not Lx. */
export function columnsNamed({ columns }: Header, name: string, setting: string): Column[] {
  const loose = squashed(name);
  const tests: ((column: Column) => boolean)[] = [
    ({ heading }) => heading === name,
    ({ heading }) => loose !== '' && squashed(heading) === loose,
    ({ parts }) => loose !== '' && parts.some((part) => squashed(part) === loose),
    ({ index }) => squashed(`column ${columnName(index)}`) === loose,
  ];
  const found = tests.map((test) => columns.filter(test)).find(({ length }) => length > 0);
  if (found) return found;
  throw new InputError(`It has no column ${quoted(name)}, which ${setting} names. It has ${labelsOf(columns)}.`);
}

export function columnNamed(header: Header, name: string, setting: string): Column {
  const found = columnsNamed(header, name, setting);
  if (found.length === 1) return found[0];
  throw new InputError(`${setting} could be ${labelsOf(found)}. Name it as "column ${columnName(found[0].index)}".`);
}

export function withRowsWhere(header: Header, where: Readonly<Record<string, string>> = {}): Header {
  let { body } = header;
  for (const [name, value] of Object.entries(where)) {
    const { index } = columnNamed(header, name, 'where');
    const values = valuesUnder({ ...header, body }, index);
    body = body.filter(({ cells }) => shown(cells[index]).toLowerCase() === value.toLowerCase());
    if (body.length === 0)
      throw new InputError(`No row has ${quoted(value)} under ${name}. They have ${listed(values.map(quoted))}.`);
  }
  return { ...header, body };
}

/** Each different value once. */
export function valuesUnder({ body }: Header, index: number): string[] {
  return [...new Set(body.map(({ cells }) => shown(cells[index])))].filter((cell) => !isNil(cell));
}

/** Roughly, and under either decimal mark: enough to tell what a column is like. */
export function roughNumbers({ body }: Header, index: number): number[] {
  return body
    .map(({ cells }) => shown(cells[index]))
    .filter(isFigure)
    .map((cell) => Number.parseFloat(cell.replace(',', '.')) / (cell.endsWith('%') ? 100 : 1));
}

/** Blocks may stand side by side, each with its own ages or terms. Of keys next to each other, the first counts. */
export function keyFor(column: Column, keys: readonly Column[]): Column {
  return keys.findLast(({ index }, at) => index < column.index && keys[at - 1]?.index !== index - 1) ?? keys[0];
}

/** Ends a message about a repeated age or term, with the column that tells the rows apart if there is one. */
export function adviceOnRepeats(header: Header, used: readonly Column[]): string {
  for (const column of header.columns.filter((each) => !used.includes(each) && each.heading)) {
    const values = valuesUnder(header, column.index);
    if (values.length > 1 && values.length * 2 <= header.body.length)
      return `Choose its rows with a setting such as where: { ${column.heading}: ${values.at(-1)} }.`;
  }
  return 'If the file holds several sets of rates, give each its own sheet or file.';
}

/** The texts that a column repeats on every row, such as "Forward" or "per mille". They are as good as a title. */
export function repeatedTexts(header: Header): string[] {
  const values = header.columns.map(({ index }) => valuesUnder(header, index));
  return values.flatMap(([text, other]) => (text && !other && !isFigure(text) ? [text] : []));
}

/** The texts above, beside and below the figures. */
export function notesOf(header: Header): string[] {
  const { titles, body, keyIndex } = header;
  const below = body.filter(({ cells }) => !/^\d/.test(shown(cells[keyIndex])) && !cells.map(shown).some(isFigure));
  return [
    ...titles,
    ...repeatedTexts(header),
    ...below.slice(-20).map(({ cells }) => cells.map(shown).filter(Boolean).join(' ').slice(0, 2000)),
  ];
}
