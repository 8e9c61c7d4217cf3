import type * as z from 'zod';
import { FALSE_WORDS, flagOn, formOf, isOff, oneOf, rate, section } from '../files/yaml/scalars.js';

const off = oneOf(FALSE_WORDS).transform(() => Number.POSITIVE_INFINITY);
const share = rate(0, 1);

/** A share, or `off`. A bare 1 is refused, since it would mean 100%. */
function threshold(usual: number): z.ZodType<number> {
  const form = (input: unknown): z.ZodType<number> =>
    isOff(input) ? off : String(input).includes('%') ? rate(0, 100) : share;
  return formOf([share, off], form).default(usual);
}

export const gatesSchema = section({
  same_extract: flagOn,
  row_change: threshold(0.1),
  vanished: threshold(0.01),
  reserve_change: threshold(0.25),
});

export type Gates = z.output<typeof gatesSchema>;

/** A run is reviewed by these where the configuration has no `gates`, though no finding then holds it. */
export const USUAL_GATES: Gates = gatesSchema.parse({});
