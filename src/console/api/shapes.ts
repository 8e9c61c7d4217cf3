import * as z from 'zod';
import { RUN_ID } from '../../record/runs.js';
import { UPLOAD_ID } from '../uploads.js';

export const runId = z.string().regex(RUN_ID, 'must be a run id');
export const period = z
  .string()
  .regex(/^\d{4}(-(0[1-9]|1[0-2]|Q[1-4]))?$/i, 'must be a period such as 2025-12, 2025-Q4 or 2025');
export const reason = z.string().trim().max(1000);
export const requiredReason = reason.min(1, 'is needed');
export const uploadId = z.string().regex(UPLOAD_ID, 'must be the id that /api/uploads gave');

export const withReason = z.strictObject({ reason: reason.optional() });
export const twoRuns = z.strictObject({ before: runId, after: runId });

const cause = z.looseObject({ code: z.string(), text: z.string() });
const total = z.looseObject({ policies: z.int(), sum_assured: z.string(), reserve: z.string() });

export const runShape = z.looseObject({
  run_id: runId,
  period: z.string(),
  status: z.enum(['running', 'interrupted', 'failed', 'cancelled', 'complete', 'complete_with_rejects', 'damaged']),
  period_kind: z.enum(['monthly', 'quarterly', 'annual']).optional(),
  approved: z.boolean(),
  review: z.array(cause).describe('Its findings'),
  needs_review: z.boolean().describe('It has findings, and has been neither approved nor voided'),
  stale: z.boolean(),
  stale_because: z.array(cause),
  missing: z.boolean().describe('The log records it, and its folder is gone'),
  voided: z.boolean(),
  pruned: z.boolean(),
  totals: z.record(z.string(), total).describe('By currency; empty until the run has finished'),
  company_total: z
    .object({ currency: z.string(), reserve: z.string() })
    .optional()
    .describe('With a reporting currency'),
  technical_totals: z
    .record(z.string(), z.string())
    .optional()
    .describe("By currency, where they are more than the policies' reserves"),
  message: z.string().optional().describe('Why it stopped'),
  progress: z.looseObject({ stage: z.string(), rows: z.int(), share: z.number(), workers: z.int() }).optional(),
});
