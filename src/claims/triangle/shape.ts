import type { Triangle } from '../../actuarial/triangles/chain-ladder.js';
import { InputError } from '../../errors.js';
import { shown } from '../../files/grid.js';
import { labelsOf, stepOf } from './labels.js';
import type { Entry } from './layouts.js';
import { someOf } from './warnings.js';

// Puts written cells in their places, and finds the last diagonal, since a blank or a zero may be on either side of it.

export const MOST_PERIODS = 240;
/** How many developments one origin may be long, as when years develop by quarters. */
const LONGER_ORIGINS = [2, 3, 4, 6, 12];

/** `figure` is undefined for a blank. */
export type Cell = Entry & { readonly figure: number | undefined };

export interface Shaped {
  readonly origins: readonly string[];
  readonly triangle: Triangle;
  readonly warnings: readonly string[];
}

type Rows = (number | undefined)[][];

/** Each value's place among evenly spaced ones. */
function placesOf(values: readonly number[], what: string): number[] {
  const [least, step] = [values.reduce((a, b) => Math.min(a, b)), stepOf(values) || 1];
  const places = values.map((value) => (value - least) / step);
  if (places.some((place) => place >= MOST_PERIODS))
    throw new InputError(`Its ${what} span over ${MOST_PERIODS} periods. Check that they are evenly spaced.`);
  return places;
}

function placed(cells: readonly Cell[]): { origin: number[]; development: number[] } {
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
  const early = cells.find(({ figure }, at) => figure && to[0].isCalendar && ages[at] <= -(stepOf(starts) || 12));
  if (early) throw new InputError(`Row ${early.row} has an amount for ${shown(early.development)}, before its origin.`);
  return {
    origin: placesOf(starts, 'origins'),
    development: placesOf(begun, 'developments').map((place, at) => (begun[at] === ages[at] ? place : -1)),
  };
}

/** How many cells each origin has. */
function lengthsOf(rows: Rows, width: number): number[] {
  const filled = rows.map((row) => row.findLastIndex(Boolean) + 1);
  const last = rows.length - 1;
  const under = (step: number, shortest: number): number[] =>
    rows.map((_, origin) => Math.min(width, shortest + step * (last - origin)));
  const usual = under(1, Math.max(1, ...filled.map((length, origin) => length - (last - origin))));
  const fits = (lengths: number[]): boolean => lengths.every((length, origin) => length === filled[origin]);
  return [usual, ...LONGER_ORIGINS.map((step) => under(step, filled[last] || 1))].find(fits) ?? usual;
}

export function shaped(cells: readonly Cell[], incremental: boolean): Shaped {
  const places = placed(cells);
  const rows: Rows = Array.from({ length: places.origin.reduce((a, b) => Math.max(a, b)) + 1 }, () => []);
  const names: (string | undefined)[] = [];
  const repeats: number[] = [];
  for (const [at, { row, origin, development, figure }] of cells.entries()) {
    const [i, j] = [places.origin[at], places.development[at]];
    names[i] ??= shown(origin);
    if (figure === undefined || j < 0) continue;
    if (rows[i][j] !== undefined && !incremental) {
      throw new InputError(
        `Row ${row} gives origin ${shown(origin)} a second amount at development ${shown(development)}. Keep one triangle in the file, or give --incremental if they are to be added up.`,
      );
    }
    if (rows[i][j] !== undefined) repeats.push(row);
    rows[i][j] = (rows[i][j] ?? 0) + figure;
  }
  const origins = rows.map((_, i) => names[i] ?? `(${i + 1} of ${rows.length}, not in the file)`);
  const lengths = lengthsOf(rows, Math.max(...rows.map((row) => row.length)));
  const triangle = rows.map((row, i) => {
    const amounts: number[] = [];
    for (let j = 0; j < lengths[i]; j++) {
      const before = amounts[j - 1] ?? 0;
      if (!incremental && before !== 0 && !row[j]) {
        throw new InputError(
          `Origin ${origins[i]} has no amount at its development ${j + 1}, though the other origins show that it has come so far. A cumulative triangle needs each amount up to the last diagonal.`,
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
  const warnings = [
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
