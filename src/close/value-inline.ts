import { setImmediate } from 'node:timers/promises';
import { inlineExecutor } from '../execution/inline-executor.js';
import { type Portfolio, READ_CHUNK_BYTES } from '../portfolio/open-portfolio.js';
import type { Plan } from '../valuation/chunk-valuer.js';
import { conclude } from './findings.js';
import { gather } from './gather.js';
import type { ChunkSums } from './work-files.js';
import { TaskRunner } from './workers/tasks.js';

/** Goes through a portfolio on this thread, and keeps only its findings and totals. */
export async function valueInline(
  portfolio: Portfolio,
  plan: Plan,
  signal?: AbortSignal,
  sums?: ChunkSums,
): Promise<ReturnType<typeof conclude>> {
  const receiver = {
    async take(parts: readonly Uint8Array[]) {
      sums?.merge(parts.at(-1) as Uint8Array);
      // A pause after each chunk lets a signal in.
      await setImmediate();
      signal?.throwIfAborted();
    },
    restart: () => sums?.clear(),
  };
  const gathered = await gather(inlineExecutor(new TaskRunner(plan)), portfolio, READ_CHUNK_BYTES, receiver);
  return conclude(portfolio, gathered, plan.assumptions, plan.valuationDate);
}
