import * as z from 'zod';
import { amount, encodingName, oneOf, rate, section, text, whole } from '../files/yaml/scalars.js';

export const parallelSchema = section({
  tolerance: rate(0, 1).default(0.001),
  tolerance_amount: z
    .record(z.string(), amount)
    .refine(
      (amounts) => Object.keys(amounts).every((code) => /^[A-Z]{3}$/.test(code)),
      'must be by currency, as in { IDR: 1000 }.',
    )
    .default({}),
  figure_for: oneOf(['policy', 'row']).default('policy'),
  file: text.optional(),
  // How to read that file.
  sheet: text.optional(),
  encoding: encodingName.optional(),
  decimal_mark: oneOf(['point', 'comma']).optional(),
  amount_unit: whole(1, 1e9).optional(),
  columns: section({
    policy_id: text.optional(),
    coverage: text.optional(),
    currency: text.optional(),
    reported_reserve: text.optional(),
  }).optional(),
});

export type ParallelSettings = z.output<typeof parallelSchema>;

export const USUAL_PARALLEL_SETTINGS: ParallelSettings = parallelSchema.parse({});
