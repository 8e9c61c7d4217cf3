import { resolve } from 'node:path';
import { toIso } from '../calendar/dates.js';
import { REGISTER } from '../claims/register/register-kind.js';
import type { Configuration } from '../configuration/configuration.js';
import {
  claimsSource,
  controlPath,
  type PortfolioOptions,
  withPortfolio,
} from '../configuration/configured-portfolio.js';
import { RunFailure } from '../errors.js';
import { PORTFOLIO } from '../portfolio/portfolio-kind.js';
import { isWorkedOut, keyColumn } from '../portfolio/read-keys.js';
import { figuresOfRun } from '../record/earlier-runs.js';
import type { Findings, Review } from '../record/manifest.js';
import { openingManifest, requireRates } from './exchange/run-rates.js';
import { previousRun } from './previous-run.js';
import { controlFindings } from './review/control-findings.js';
import { otherReserves, requireAccounts } from './technical/other-reserves.js';
import { valueInline } from './value-inline.js';

export interface CheckResult extends Findings, Review {
  readonly valuation_date: string;
  /** The headings that rate files and basis rules go by, if there are any. */
  readonly key_headings?: readonly string[];
}

export interface CheckOptions extends PortfolioOptions {
  /** As for a close. The run that it would open from needs its rates and accounts too. */
  readonly out?: string;
  readonly previous?: string;
}

/** Everything that a close would find in the portfolio and any claims register, without valuing it. Of the review, that is the control file. */
export async function checkPortfolio(configuration: Configuration, options: CheckOptions = {}): Promise<CheckResult> {
  const { signal } = options;
  try {
    return await withPortfolio(configuration, options, async (portfolio, period, assumptions, warnings) => {
      const { valuationDate } = period;
      const { settings } = configuration;
      const claims =
        claimsSource(settings, options.claims, period) &&
        (await (await import('./technical/check-claims.js')).checkClaims(configuration, period, options));
      const others = await otherReserves(configuration, period, claims);
      const out = resolve(options.out ?? settings.out ?? 'reports');
      const opening = settings.ledger && (await figuresOfRun(out, previousRun(out, period, options.previous)));
      requireAccounts(configuration, portfolio.layout, [...others.lines, ...(opening?.technical ?? [])]);
      if (settings.reporting_currency) {
        const run = portfolio.layout.numbered ? null : previousRun(out, period, options.previous);
        const book = { portfolio, assumptions, valuationDate, signal };
        await requireRates(configuration, period, book, openingManifest(out, run), others.lines);
      }
      const plan = { runId: 'check', valuationDate, assumptions, countOnly: true };
      const { findings, summary } = await valueInline(portfolio, plan, signal);
      const ifrs17 = settings.ifrs17 && (await import('./ifrs17/ifrs17-run.js'));
      const stops = await ifrs17?.foreseenStops(
        { ...configuration, assumptions },
        period,
        portfolio.layout,
        out,
        options.previous,
      );
      const control = controlPath(settings.portfolio, options.control, period);
      const claimsControl = controlPath(settings.claims, options.claimsControl, period);
      const keyHeadings = assumptions.portfolioKeys
        .filter(({ name }) => !isWorkedOut(name))
        .flatMap(({ name }) => portfolio.layout.headers[keyColumn(name, portfolio.layout)] ?? []);
      return {
        valuation_date: toIso(valuationDate),
        key_headings: keyHeadings.length > 0 ? keyHeadings : undefined,
        ...findings,
        claims: claims?.register.findings,
        warnings: [...warnings, ...findings.warnings, ...others.warnings, ...(stops ?? [])],
        review: [
          ...(control
            ? await controlFindings(control, { kind: PORTFOLIO, layout: portfolio.layout, rows: summary.rows })
            : []),
          ...(claims && claimsControl
            ? await controlFindings(claimsControl, { kind: REGISTER, ...claims.register })
            : []),
        ],
        gated: settings.gates && true,
      };
    });
  } catch (error) {
    throw signal?.aborted ? new RunFailure('The check was stopped.') : error;
  }
}
