import { LIFE_KEYS, type RateFile, type RateRow } from '../../actuarial/rates/rate-table.js';
import type { UnreadRateFile } from '../../basis/rates-schema.js';
import type { Sheet } from '../../basis/tables/rate-file.js';
import { listed, quoted } from '../../basis/tables/reading.js';
import { InputError } from '../../errors.js';
import { type Grid, refuseOversized, shown } from '../../files/grid.js';
import { suggestion } from '../../files/suggestion.js';
import { amount } from '../../files/yaml/scalars.js';
import { COLUMNS } from '../../portfolio/columns.js';
import { SEXES } from '../../portfolio/forms/words.js';
import { keyOf } from '../../portfolio/header/names.js';
import { conditionIn, keyNamed, partsOf, WHOLE_KEYS } from './conditions.js';
import { signsOf } from './currency-signs.js';
import { FigureReader, markShownBy, readingsOf } from './figures.js';
import { firstHiddenRow } from './hidden-rows.js';

interface Table {
  readonly titles: readonly string[];
  readonly headings: readonly string[];
  readonly body: Grid;
}

const filled = ({ cells }: Grid[number]): number => cells.filter((cell) => cell !== '').length;
const isNumber = (cell: string): boolean => Object.values(readingsOf(cell)).some((text) => text !== undefined);

/** The headings are the fullest row before the first number. Titles come before them, and a row that starts with # is a remark. */
function tableIn(sheets: readonly Sheet[]): Table {
  const used = sheets.filter(({ grid }) => grid.some(filled));
  if (used.length > 1)
    throw new InputError(`It has the sheets ${listed(used.map(({ name = '' }) => name))}. Name one with sheet.`);
  const all = used[0]?.grid.filter(filled) ?? [];
  refuseOversized(all);
  const isRemark = ({ cells }: Grid[number]): boolean => /^#(\s|$)/.test(cells[0]);
  const grid = all.filter((row) => !isRemark(row));
  const firstNumbers = grid.findIndex(({ cells }) => cells.some(isNumber));
  const above = firstNumbers < 0 ? grid : grid.slice(0, firstNumbers);
  const fullest = above.reduce((most, row) => Math.max(most, filled(row)), 0);
  const header = above.find((row) => filled(row) === fullest);
  if (!header) throw new InputError(all.length > 0 ? 'It needs a row of headings above its figures.' : 'It is empty.');
  const headings = header.cells.map((cell) => shown(cell).replace(/\s+/g, ' '));
  const body = grid.filter(({ row }) => row > header.row);
  if (body.length === 0) throw new InputError('It has headings and no rows.');
  const stray = body.find(({ cells }) => cells.some((cell, at) => cell !== '' && !headings[at]));
  if (stray)
    throw new InputError(
      `Line ${stray.row} has a cell under no heading. Quote a figure that has a comma, or head the column.`,
    );
  const merged = body.find((row) => row.merged)?.merged;
  if (merged)
    throw new InputError(`The cells ${merged} are merged, and a blank would match anything. Unmerge and fill them.`);
  const titles = all.filter(({ row }) => row < header.row).flatMap(({ cells }) => cells);
  return { titles: [used[0].name ?? '', ...titles].filter(Boolean), headings, body };
}

function columnNamed({ headings }: Table, name: string, setting: string): number {
  const places = [...headings.keys()].filter((at) => headings[at] && keyOf(headings[at]) === keyOf(name));
  if (places.length === 1) return places[0];
  if (places.length > 1) throw new InputError(`It has ${places.length} columns headed ${quoted(name)}.`);
  throw new InputError(
    `${setting} names ${quoted(name)}, which it does not have. ${suggestion(name, headings.filter(Boolean))}`,
  );
}

const cellsOf = ({ body }: Table, at: number): string[] => body.map(({ cells }) => cells[at] ?? '');

/** Beside a named `value`, a column of numbers with fractions holds another assumption's figures. */
function looksLikeFigures(table: Table, at: number): boolean {
  const name = keyNamed(table.headings[at]);
  const cells = cellsOf(table, at).filter(Boolean);
  const isOurs = Object.hasOwn(COLUMNS, name) || LIFE_KEYS.some((key) => key === name);
  return !isOurs && cells.every(isNumber) && cells.some((cell) => /[.,%‰]/.test(cell));
}

/** `figures` are the headings that the configuration takes figures from, in this file; undefined is the last column. */
function keyColumns(
  table: Table,
  { settings }: UnreadRateFile,
  figures: readonly (string | undefined)[],
): { keys: number[]; unused: number[] } {
  if (settings.keys) return { keys: settings.keys.map((name) => columnNamed(table, name, 'keys')), unused: [] };
  const { headings } = table;
  const taken = figures.map((name) => keyOf(name ?? headings.findLast(Boolean) ?? ''));
  const others = [...headings.keys()].filter((at) => headings[at] && !taken.includes(keyOf(headings[at])));
  const unused = settings.value === undefined ? [] : others.filter((at) => looksLikeFigures(table, at));
  return { keys: others.filter((at) => !unused.includes(at)), unused };
}

/** The portfolio's cell would stand still, while the projection moves on. */
const TIME_IN_FORCE = /^((policy)?dur(ation)?|durasi|(years?|months?)inforce|policymonth|(lama|usia|umur|bulan)polis)$/;

/** `last` is the column that is taken for the figures because none is named. */
function refuseMisleading(table: Table, names: readonly string[], last: number | undefined, keys: number[]): void {
  const { headings } = table;
  const moving = names.find((name) => TIME_IN_FORCE.test(keyOf(name)));
  if (moving)
    throw new InputError(
      `The key ${moving} would keep today's value in every later year. Head it policy_year, counted from 1; or term, if it is the length of cover.`,
    );
  if (last === undefined) return;
  const others = [...headings.keys()].filter((at) => headings[at] && at !== last);
  const isOfSex = (at: number): boolean => headings[at].length > 1 && SEXES.meaningOf(headings[at]) !== undefined;
  if (isOfSex(last) && others.some(isOfSex))
    throw new InputError(
      'It has a column for each sex. Give it the key sex, with a row for each, and one column of figures.',
    );
  const rival = others.find((at) => !keys.includes(at) && looksLikeFigures(table, at));
  if (rival !== undefined)
    throw new InputError(`Both ${headings[rival]} and ${headings[last]} could be its figures. Name one with value.`);
}

function refuseHiddenRows(rows: readonly RateRow[], names: readonly string[]): void {
  const hidden = firstHiddenRow(
    rows,
    names.map((name) => WHOLE_KEYS.includes(name)),
  );
  if (!hidden) return;
  const lines = hidden.behind.map(({ line }) => String(line));
  throw new InputError(
    `Line ${hidden.row.line} can never match, because ${lines.length > 1 ? 'lines' : 'line'} ${listed(lines)} would match first. Put the narrowest rows first.`,
  );
}

/** The file's rows, and the headings that were taken for figures that nothing uses. */
export function rateFileFrom(
  sheets: readonly Sheet[],
  source: UnreadRateFile,
  figures: readonly (string | undefined)[],
): { rates: Omit<RateFile, 'file'>; unused: string[] } {
  const table = tableIn(sheets);
  const { headings, titles, body } = table;
  const { value, decimal_mark } = source.settings;
  const column = value === undefined ? headings.findLastIndex(Boolean) : columnNamed(table, value, 'value');
  const { keys, unused } = keyColumns(table, source, figures);
  const names = keys.map((at) => keyNamed(headings[at]));
  refuseMisleading(table, names, value === undefined ? column : undefined, keys);
  const twice = names.find((name, at) => names.findIndex((other) => keyOf(other) === keyOf(name)) < at);
  if (twice) throw new InputError(`It has two columns for the key ${twice}.`);
  if (value === undefined && WHOLE_KEYS.includes(keyNamed(headings[column])))
    throw new InputError(`Its last column is the key ${headings[column]}. Name the column of figures with value.`);

  const mark = decimal_mark ?? markShownBy(body.flatMap(({ cells }) => cells.flatMap((cell) => partsOf(cell).numbers)));
  const reader = new FigureReader(source, headings[column], titles, cellsOf(table, column), mark);
  const columns = keys.map((at) => [...new Set(cellsOf(table, at))]);
  const rows = body.map(({ row: line, cells }): RateRow => {
    const read = <Value>(at: number, meaning: (cell: string) => Value): Value => {
      try {
        return meaning(cells[at] ?? '');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`Line ${line}: ${headings[at]} ${quoted(shown(cells[at]))} ${error.message}`);
      }
    };
    const when = keys.map((at, key) => read(at, (cell) => conditionIn(names[key], cell, columns[key], mark)));
    return { line, when, value: read(column, (cell) => reader.read(cell)) };
  });
  refuseHiddenRows(rows, names);
  const signs = source.figure === amount ? signsOf(rows, names, headings[column], cellsOf(table, column)) : undefined;
  const rates = { column: headings[column], unit: reader.unit, signs, keys: names.map((name) => ({ name })), rows };
  return { rates, unused: unused.map((at) => headings[at]) };
}
