import * as z from 'zod';
import { flagOn, isOff, rate, section, shortOrLong } from '../files/yaml/scalars.js';

/** A share, or `off`. A bare 1 is refused, since it would mean 100%. */
function threshold(usual: number): z.ZodType<number> {
  const form = (input: unknown): z.ZodType<number> =>
    isOff(input)
      ? z.string().transform(() => Number.POSITIVE_INFINITY)
      : rate(0, String(input).includes('%') ? 100 : 1);
  return shortOrLong(form, form).default(usual);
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
