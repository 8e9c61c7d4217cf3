import { setImmediate } from 'node:timers/promises';
import { inlineExecutor } from '../execution/inline-executor.js';
import { type Portfolio, READ_CHUNK_BYTES } from '../portfolio/open-portfolio.js';
import type { Plan } from '../valuation/chunk-valuer.js';
import { conclude } from './findings.js';
import { gather } from './gather.js';
import { TaskRunner } from './workers/tasks.js';

/** Goes through a portfolio on this thread, and keeps only its findings and totals. */
export async function valueInline(
  portfolio: Portfolio,
  plan: Plan,
  signal?: AbortSignal,
): Promise<ReturnType<typeof conclude>> {
  // A pause after each chunk lets a signal in.
  const receiver = { take: () => setImmediate().then(() => signal?.throwIfAborted()), restart() {} };
  const gathered = await gather(inlineExecutor(new TaskRunner(plan)), portfolio, READ_CHUNK_BYTES, receiver);
  return conclude(portfolio, gathered, plan.assumptions, plan.valuationDate);
}
