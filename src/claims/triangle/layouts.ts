import { InputError } from '../../errors.js';
import { isNil, squashed } from '../../files/forms/form.js';
import { wordsOf } from '../../files/forms/units.js';
import { type Grid, refuseWider, shown } from '../../files/grid.js';
import { LIMITS } from '../../files/limits.js';
import { isLabel, labelsOf } from './labels.js';
import { someOf } from './warnings.js';

/** One cell of a triangle, as it is written. */
export interface Entry {
  readonly row: number;
  readonly origin: string;
  readonly development: string;
  readonly amount: string;
}

export interface Entries {
  readonly layout: 'grid' | 'rows';
  readonly entries: readonly Entry[];
  /** The text above the amounts. */
  readonly headings: readonly string[];
  readonly warnings: readonly string[];
}

const ORIGIN =
  /\b(origin|accident|incurred (year|month|quarter|period|date)|occurrence|loss year|underwriting|kejadian|asal|ay|uwy)\b/;
const DEVELOPMENT =
  /\b(dev|devt|development|dy|lag|age|delay|calendar|valuation|evaluation|perkembangan|pengembangan|penundaan|kalender|lapor)\b/;
const AMOUNT = /^(amount|values?|nilai)$/;
const SUMMARY = /^(grand ?)?(total|jumlah|sum|all|semua)\b|factor|faktor|\b(ldf|cdf|average|rata)\b/i;

/** With the ways in which R, pandas and Excel write a missing figure. */
export const isBlank = (cell: string): boolean => isNil(cell) || /^(nan|#n\/a|\.)$/i.test(cell);

const quoted = (cells: readonly string[]): string => someOf(cells.map((cell) => `"${shown(cell)}"`));
const textAbove = (grid: Grid, at: number): string[] => grid.slice(0, at + 1).flatMap(({ cells }) => cells);

function amountColumn(headings: readonly string[], others: readonly number[], named: string | undefined): number {
  const fitting = others.filter((at) =>
    named ? squashed(headings[at]) === squashed(named) : others.length === 1 || AMOUNT.test(squashed(headings[at])),
  );
  if (fitting.length === 1) return fitting[0];
  const choices = others.length > 0 ? ` It has ${quoted(others.map((at) => headings[at]))}.` : '';
  throw new InputError(`It needs one column of amounts. Head it amount, or name it with --amount.${choices}`);
}

/** Rows of an origin, a development and an amount. */
function fromRows(grid: Grid, named: string | undefined): Entries | undefined {
  const isOrigin = (cell: string): boolean => ORIGIN.test(wordsOf(cell)) && !DEVELOPMENT.test(wordsOf(cell));
  const isDevelopment = (cell: string): boolean => DEVELOPMENT.test(wordsOf(cell)) && !ORIGIN.test(wordsOf(cell));
  const at = grid
    .slice(0, LIMITS.titleRows)
    .findIndex(({ cells }) => cells.filter(Boolean).length > 2 && cells.some(isOrigin) && cells.some(isDevelopment));
  if (at < 0 || grid[at].cells.some(isLabel)) return undefined;
  const headings = grid[at].cells;
  const [origin, development] = [isOrigin, isDevelopment].map((test) => headings.findIndex(test));
  const others = [...headings.keys()].filter((place) => headings[place] && ![origin, development].includes(place));
  const amount = amountColumn(headings, others, named);
  const rows = grid.slice(at + 1).filter(({ cells }) => !SUMMARY.test(cells[origin] ?? ''));
  const unread = others.filter((place) => place !== amount).map((place) => headings[place]);
  const entries = rows.map((line): Entry => {
    refuseWider(line, headings.length);
    const [from, age, figure] = [origin, development, amount].map((place) => line.cells[place] ?? '');
    if (!from || !age) throw new InputError(`Row ${line.row} has no ${from ? 'development' : 'origin'}.`);
    return { row: line.row, origin: from, development: age, amount: figure };
  });
  const warnings = unread.length > 0 ? [`These columns are not read: ${quoted(unread)}.`] : [];
  return { layout: 'rows', entries, headings: textAbove(grid, at), warnings };
}

/** The places of the first run of rising developments in a row. */
function developmentsIn(cells: readonly string[]): number[] {
  const first = cells.findIndex((cell, at) => at > 0 && isLabel(cell));
  if (first < 0 || cells.slice(0, first).some((cell) => isLabel(cell))) return [];
  let end = first;
  while (isLabel(cells[end])) end++;
  const values = labelsOf(cells.slice(first, end))?.map(({ value }) => value) ?? [];
  return values.every((value, at) => at === 0 || value > values[at - 1]) ? values.map((_, at) => first + at) : [];
}

/** A second row of headings would be read as an origin, and an origin with an odd name as the triangle's end. */
function refuseStrayRows(rows: Grid, rest: Grid, side: number, places: readonly number[]): void {
  const [first = '', second = ''] = rows.map(({ cells }) => cells[side]);
  const numbers = places.map((place) => Number(rows[0]?.cells[place]?.replace(/[()]/g, '')));
  const isEven =
    numbers.length > 1 && numbers.every((number, at) => number === numbers[0] + at * (numbers[1] - numbers[0]));
  if (isEven && !labelsOf([first, second]) && (isLabel(second) || ORIGIN.test(wordsOf(first))))
    throw new InputError(`Row ${rows[0].row} seems to be a second row of headings. Keep only one.`);

  const [next, beyond] = rest;
  if (next?.row !== (rows.at(-1)?.row ?? 0) + 1) return;
  const name = next.cells[side] || (next.cells.slice(side, places[0]).find(Boolean) ?? '');
  const hasAmounts = name !== '' && !SUMMARY.test(name) && places.some((place) => /\d/.test(next.cells[place] ?? ''));
  if (hasAmounts || isLabel(beyond?.cells[side])) {
    throw new InputError(
      `Row ${next.row} stands among the origins, and "${shown(name)}" is none. Name it as the others, or put a blank row above it.`,
    );
  }
}

/** Origins down the side, and developments across the top. */
function fromGrid(grid: Grid): Entries | undefined {
  const widths = grid.slice(0, LIMITS.titleRows).map(({ cells }) => developmentsIn(cells).length);
  const wide = widths.findIndex((width) => width > 1);
  const at = wide >= 0 ? wide : widths.indexOf(1);
  if (at < 0 || at + 1 === grid.length) return undefined;
  const headings = grid[at].cells;
  const places = developmentsIn(headings);
  const before = [...headings.keys()].slice(0, places[0]);
  const below = grid.slice(at + 1);
  const side =
    before.find((place) => ORIGIN.test(wordsOf(headings[place]))) ??
    before.find((place) => below[0].cells[place] && !/^(no|nomor|#)\.?$/i.test(headings[place]));
  if (side === undefined) return undefined;

  // The triangle ends at a total, a note, or the headings of another table.
  const labelled = isLabel(below[0].cells[side]);
  const ends = below.findIndex(({ cells }) => {
    const origin = cells[side] ?? '';
    return origin === '' || SUMMARY.test(origin) || (labelled ? !isLabel(origin) : origin === headings[side]);
  });
  const rows = ends < 0 ? below : below.slice(0, ends);
  const rest = below.slice(rows.length);
  refuseStrayRows(rows, rest, side, places);
  const after = places[0] + places.length;
  const [last, next] = labelsOf([headings[after - 1], headings[after + 1] ?? '']) ?? [];
  if (next?.value > last?.value)
    throw new InputError(`The heading "${shown(headings[after])}" stands among the developments, and is none.`);

  const [down, across] = [rows.map(({ cells }) => cells[side]), places.map((place) => headings[place])].map(labelsOf);
  const corner = wordsOf(headings[side]);
  if ((across?.[0].isCalendar && down?.[0]?.isCalendar === false) || (DEVELOPMENT.test(corner) && !ORIGIN.test(corner)))
    throw new InputError('Its origins seem to run across the top. Put them down the side, under the heading origin.');

  const unread = headings.filter((cell, place) => cell && place !== side && !places.includes(place));
  const entries = rows.flatMap((line) => {
    refuseWider(line, headings.findLastIndex(Boolean) + 1);
    const { row, cells } = line;
    return places.map((place) => ({
      row,
      origin: cells[side],
      development: headings[place],
      amount: cells[place] ?? '',
    }));
  });
  const warnings = [
    ...(unread.length > 0 ? [`These columns are not read: ${quoted(unread)}.`] : []),
    ...(rest.length > 0 ? [`Row ${rest[0].row} and those below it are not read.`] : []),
  ];
  return { layout: 'grid', entries, headings: textAbove(grid, at), warnings };
}

/** Undefined if the sheet holds no triangle. */
export function entriesIn(grid: Grid, amountHeading?: string): Entries | undefined {
  const found = fromRows(grid, amountHeading) ?? fromGrid(grid);
  return found?.entries.some(({ amount }) => !isBlank(amount)) ? found : undefined;
}
