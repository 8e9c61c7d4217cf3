import { setImmediate } from 'node:timers/promises';
import { toIso } from '../calendar/dates.js';
import type { Configuration } from '../configuration/configuration.js';
import { type PortfolioOptions, withPortfolio } from '../configuration/configured-portfolio.js';
import { RunFailure } from '../errors.js';
import { inlineExecutor } from '../execution/inline-executor.js';
import { READ_CHUNK_BYTES } from '../portfolio/open-portfolio.js';
import type { Findings } from '../record/manifest.js';
import { conclude } from './findings.js';
import { gather } from './gather.js';
import { TaskRunner } from './workers/tasks.js';

export interface CheckResult extends Findings {
  readonly valuation_date: string;
}

/** Everything that a close would find in the portfolio, without valuing it. */
export async function checkPortfolio(
  configuration: Configuration,
  options: PortfolioOptions = {},
): Promise<CheckResult> {
  const { signal } = options;
  // A pause after each chunk lets a signal in.
  const receiver = { take: () => setImmediate(undefined, { signal }), restart() {} };
  try {
    return await withPortfolio(configuration, options, async (portfolio, { valuationDate }, assumptions, warnings) => {
      const executor = inlineExecutor(new TaskRunner({ runId: 'check', valuationDate, assumptions, countOnly: true }));
      const gathered = await gather(executor, portfolio, READ_CHUNK_BYTES, receiver);
      const { findings } = conclude(portfolio, gathered, assumptions, valuationDate);
      return { valuation_date: toIso(valuationDate), ...findings, warnings: [...warnings, ...findings.warnings] };
    });
  } catch (error) {
    throw signal?.aborted ? new RunFailure('The check was stopped.') : error;
  }
}
