import { InputError } from '../../errors.js';

// Finds the last diagonal, since a blank or a zero may be on either side of it.

/** A blank is undefined, and a row ends with its last written figure. */
export type Rows = (number | undefined)[][];

/** How many developments one origin may be long, as when years develop by quarters. */
const LONGER_ORIGINS = [2, 3, 4, 6, 12];

const fits = (lengths: readonly number[], ends: readonly number[]): number =>
  lengths.filter((length, origin) => length === ends[origin]).length;

/** How far each origin's end is from the latest origin's, if each is `step` developments longer than the next. */
const reach = (ends: readonly number[], step: number): number[] =>
  ends.map((end, origin) => end - step * (ends.length - 1 - origin));

/** The nearest diagonal of that step that passes every end. */
function diagonal(ends: readonly number[], step: number, width: number): number[] {
  const shortest = Math.max(1, ...reach(ends, step));
  return ends.map((_, origin) => Math.min(width, shortest + step * (ends.length - 1 - origin)));
}

/** How many cells each origin has: those that are written, if they end on a diagonal, or else the one that most amounts end on. */
export function lengthsOf(rows: Rows, origins: readonly string[], isNamed: boolean): number[] {
  const [written, filled] = [rows.map((row) => row.length), rows.map((row) => row.findLastIndex(Boolean) + 1)];
  const [width, last] = [Math.max(...written), rows.length - 1];
  const endsOn = (ends: number[], step: number): boolean => fits(diagonal(ends, step, width), ends) === rows.length;
  if (written[last] < width && [1, ...(isNamed ? [] : LONGER_ORIGINS)].some((step) => endsOn(written, step)))
    return written;
  // Only the shape can show that named origins are in order, and that none is missing.
  if (isNamed && !endsOn(filled, 1)) {
    throw new InputError(
      `The order of its origins cannot be told from their names, such as "${origins[0]}". Write them as periods, such as 2025, 2025-Q4 or 2025-12.`,
    );
  }
  const steps = [1, ...LONGER_ORIGINS.filter((step) => width > step * last || endsOn(filled, step))];
  const [lengths] = steps
    .map((step) => diagonal(filled, step, width))
    .sort((a, b) => fits(b, filled) - fits(a, filled));
  if (lengths[last] > 1 && 2 * fits(lengths, filled) < rows.length) {
    const furthest = reach(filled, 1).indexOf(Math.max(...reach(filled, 1)));
    throw new InputError(
      `Origin ${origins[furthest]} has an amount at its development ${filled[furthest]}, past the last diagonal of the others.`,
    );
  }
  return lengths;
}
