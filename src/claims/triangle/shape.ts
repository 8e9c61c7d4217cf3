import type { Triangle } from '../../actuarial/triangles/chain-ladder.js';
import { InputError } from '../../errors.js';
import { shown } from '../../files/grid.js';
import { lengthsOf, type Rows } from './diagonal.js';
import { labelsOf, stepOf } from './labels.js';
import type { Entries, Entry } from './layouts.js';
import { someOf } from './warnings.js';

// Puts written cells in their places.

const MOST_PERIODS = 240;

/** `figure` is undefined for a blank. */
export type Cell = Entry & { readonly figure: number | undefined };

export interface Shaped {
  readonly origins: readonly string[];
  readonly triangle: Triangle;
  readonly warnings: readonly string[];
}

/** Each value's place among evenly spaced ones. */
function placesOf(values: readonly number[], what: string): number[] {
  const [least, step] = [values.reduce((a, b) => Math.min(a, b)), stepOf(values)];
  const places = values.map((value) => (value - least) / step);
  if (places.some((place) => place >= MOST_PERIODS))
    throw new InputError(`Its ${what} span over ${MOST_PERIODS} periods. Check that they are evenly spaced.`);
  return places;
}

function placed(cells: readonly Cell[]): { origin: number[]; development: number[]; isNamed: boolean } {
  const [origins, developments] = [cells.map(({ origin }) => origin), cells.map(({ development }) => development)];
  const [from, to] = [origins, developments].map(labelsOf);
  if (!to) throw new InputError('Its developments must all be ages, such as 1 or 12, or all be periods, such as 2025.');
  if (to[0].isCalendar && !from?.[0].isCalendar)
    throw new InputError('Its developments are calendar periods, so its origins must be too, such as 2025 or 2025-03.');
  // Origins with names of their own are taken in the file's order.
  const names = [...new Set(origins)];
  const starts = from?.map(({ value }) => value) ?? origins.map((origin) => names.indexOf(origin));
  const ages = to.map(({ value, isCalendar }, at) => (isCalendar ? value - starts[at] : value));
  // A grid by calendar period has blanks or zeros before each origin begins.
  const first = ages.reduce(
    (least, age, at) => (cells[at].figure ? Math.min(least, age) : least),
    to[0].isCalendar ? 0 : ages[0],
  );
  const begun = ages.map((age) => (to[0].isCalendar ? Math.max(age, first) : age));
  const originMonths = Math.min(12, stepOf(starts));
  const early = cells.find(({ figure }, at) => figure && to[0].isCalendar && ages[at] <= -originMonths);
  if (early) throw new InputError(`Row ${early.row} has an amount for ${shown(early.development)}, before its origin.`);
  return {
    isNamed: !from,
    origin: placesOf(starts, 'origins'),
    development: placesOf(begun, 'developments').map((place, at) => (begun[at] === ages[at] ? place : -1)),
  };
}

export function shaped(cells: readonly Cell[], layout: Entries['layout'], incremental: boolean): Shaped {
  const places = placed(cells);
  const rows: Rows = Array.from({ length: places.origin.reduce((a, b) => Math.max(a, b)) + 1 }, () => []);
  const names: (string | undefined)[] = [];
  const repeats: number[] = [];
  for (const [at, { row, origin, development, figure }] of cells.entries()) {
    const [i, j] = [places.origin[at], places.development[at]];
    names[i] ??= shown(origin);
    if (figure === undefined || j < 0) continue;
    if (rows[i][j] !== undefined && (!incremental || layout === 'grid')) {
      const advice =
        layout === 'grid'
          ? 'Give each origin one row, and its whole name in one column'
          : 'Keep one triangle in the file, or give --incremental if they are to be added up';
      throw new InputError(
        `Row ${row} gives origin ${shown(origin)} a second amount at development ${shown(development)}. ${advice}.`,
      );
    }
    if (rows[i][j] !== undefined) repeats.push(row);
    rows[i][j] = (rows[i][j] ?? 0) + figure;
  }
  const origins = rows.map((_, i) => names[i] ?? `(${i + 1} of ${rows.length}, not in the file)`);
  const lengths = lengthsOf(rows, origins, places.isNamed);
  const triangle = rows.map((row, i) => {
    const amounts: number[] = [];
    for (let j = 0; j < lengths[i]; j++) {
      const before = amounts[j - 1] ?? 0;
      if (!incremental && (before !== 0 ? !row[j] : row[j] === undefined && row.some(Boolean))) {
        throw new InputError(
          `Origin ${origins[i]} has no amount at its development ${j + 1}, though the other origins show that it has come so far. A cumulative triangle needs each amount up to the last diagonal, with 0 where there was none yet.`,
        );
      }
      amounts.push((incremental ? before : 0) + (row[j] ?? 0));
    }
    if (amounts.some((amount) => amount < 0))
      throw new InputError(
        `The cumulative amount of origin ${origins[i]} is below zero, which the chain ladder cannot develop.`,
      );
    return amounts;
  });
  const empty = origins.filter((_, i) => rows[i].length === 0);
  const holes = origins.filter((_, i) => rows[i].length > 0 && triangle[i].some((_, j) => rows[i][j] === undefined));
  const warnings = [
    ...(incremental && lengths[rows.length - 1] > 1
      ? [
          `The origins are taken to have ${someOf(lengths.map(String))} developments so far. If later ones were nil, write them as 0.`,
        ]
      : []),
    ...(holes.length > 0 ? [`Blanks inside the triangle are taken as zero, for ${someOf(holes)}.`] : []),
    ...(empty.length > 0 ? [`These origins have no amounts, and are taken as zero: ${someOf(empty)}.`] : []),
    ...(repeats.length > 0
      ? [`Amounts of the same origin and development are added up, as in row ${repeats[0]}.`]
      : []),
    ...(rows.some((row, i) => row.length > lengths[i])
      ? ['The zeros past the last diagonal are taken as blanks.']
      : []),
  ];
  return { origins, triangle, warnings };
}
