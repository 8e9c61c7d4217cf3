import { toIso } from '../calendar/dates.js';
import type { Configuration } from '../configuration/configuration.js';
import { type PortfolioOptions, withPortfolio } from '../configuration/configured-portfolio.js';
import { RunFailure } from '../errors.js';
import type { Findings } from '../record/manifest.js';
import { valueInline } from './value-inline.js';

export interface CheckResult extends Findings {
  readonly valuation_date: string;
}

/** Everything that a close would find in the portfolio, without valuing it. */
export async function checkPortfolio(
  configuration: Configuration,
  options: PortfolioOptions = {},
): Promise<CheckResult> {
  const { signal } = options;
  try {
    return await withPortfolio(configuration, options, async (portfolio, { valuationDate }, assumptions, warnings) => {
      const plan = { runId: 'check', valuationDate, assumptions, countOnly: true };
      const { findings } = await valueInline(portfolio, plan, signal);
      return { valuation_date: toIso(valuationDate), ...findings, warnings: [...warnings, ...findings.warnings] };
    });
  } catch (error) {
    throw signal?.aborted ? new RunFailure('The check was stopped.') : error;
  }
}
