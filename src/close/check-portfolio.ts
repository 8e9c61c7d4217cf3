import { toIso } from '../calendar/dates.js';
import type { Configuration } from '../configuration/configuration.js';
import { controlPath, type PortfolioOptions, withPortfolio } from '../configuration/configured-portfolio.js';
import { RunFailure } from '../errors.js';
import type { Findings, Review } from '../record/manifest.js';
import { controlFindings } from './review/control-findings.js';
import { valueInline } from './value-inline.js';

export interface CheckResult extends Findings, Review {
  readonly valuation_date: string;
}

/** Everything that a close would find in the portfolio, without valuing it. Of the review, that is the control file. */
export async function checkPortfolio(
  configuration: Configuration,
  options: PortfolioOptions = {},
): Promise<CheckResult> {
  const { signal } = options;
  try {
    return await withPortfolio(configuration, options, async (portfolio, period, assumptions, warnings) => {
      const { valuationDate } = period;
      const plan = { runId: 'check', valuationDate, assumptions, countOnly: true };
      const { findings, summary } = await valueInline(portfolio, plan, signal);
      const control = controlPath(configuration.settings, options.control, period);
      return {
        valuation_date: toIso(valuationDate),
        ...findings,
        warnings: [...warnings, ...findings.warnings],
        review: control ? await controlFindings(control, summary, portfolio.layout) : [],
        gated: configuration.settings.gates && true,
      };
    });
  } catch (error) {
    throw signal?.aborted ? new RunFailure('The check was stopped.') : error;
  }
}
