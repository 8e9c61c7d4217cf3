import { resolve } from 'node:path';
import { toIso } from '../calendar/dates.js';
import type { Configuration } from '../configuration/configuration.js';
import { controlPath, type PortfolioOptions, withPortfolio } from '../configuration/configured-portfolio.js';
import { RunFailure } from '../errors.js';
import { isWorkedOut, keyColumn } from '../portfolio/read-keys.js';
import type { Findings, Review } from '../record/manifest.js';
import { openingManifest, requireRates } from './exchange/run-rates.js';
import { previousRun } from './previous-run.js';
import { controlFindings } from './review/control-findings.js';
import { valueInline } from './value-inline.js';

export interface CheckResult extends Findings, Review {
  readonly valuation_date: string;
  /** The headings that rate files and basis rules go by, if there are any. */
  readonly key_headings?: readonly string[];
}

export interface CheckOptions extends PortfolioOptions {
  /** As for a close. With a reporting currency, the run that it would open from needs rates too. */
  readonly out?: string;
  readonly previous?: string;
}

/** Everything that a close would find in the portfolio, without valuing it. Of the review, that is the control file. */
export async function checkPortfolio(configuration: Configuration, options: CheckOptions = {}): Promise<CheckResult> {
  const { signal } = options;
  try {
    return await withPortfolio(configuration, options, async (portfolio, period, assumptions, warnings) => {
      const { valuationDate } = period;
      if (configuration.settings.reporting_currency) {
        const out = resolve(options.out ?? configuration.settings.out ?? 'reports');
        const run = portfolio.layout.numbered ? null : previousRun(out, period, options.previous);
        const book = { portfolio, assumptions, valuationDate, signal };
        await requireRates(configuration, period, book, openingManifest(out, run));
      }
      const plan = { runId: 'check', valuationDate, assumptions, countOnly: true };
      const { findings, summary } = await valueInline(portfolio, plan, signal);
      const control = controlPath(configuration.settings, options.control, period);
      const keyHeadings = assumptions.portfolioKeys
        .filter(({ name }) => !isWorkedOut(name))
        .flatMap(({ name }) => portfolio.layout.headers[keyColumn(name, portfolio.layout)] ?? []);
      return {
        valuation_date: toIso(valuationDate),
        key_headings: keyHeadings.length > 0 ? keyHeadings : undefined,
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
