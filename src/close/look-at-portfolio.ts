import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Assumptions } from '../basis/assumptions.js';
import type { Configuration } from '../basis/configuration.js';
import { withCurves } from '../basis/curves.js';
import { toIso } from '../calendar/dates.js';
import { lastMonth, type Period, parsePeriod } from '../calendar/period.js';
import { openPortfolio, type Portfolio } from '../portfolio/open-portfolio.js';
import { inTemporaryFolder } from '../record/files.js';
import type { Executor } from './executor.js';
import { conclude, type Findings } from './findings.js';
import { gather } from './gather.js';
import { inlineExecutor } from './inline-executor.js';
import { portfolioSource, takeSnapshot } from './snapshot.js';

export interface LookOptions {
  /** The month that has just ended, if none is given. */
  readonly period?: string;
  readonly portfolio?: string;
}

export const LOOK_CHUNK_BYTES = 1 << 20;

/** Opens the portfolio as a close would, in a temporary folder that is gone afterwards. */
export async function lookAtPortfolio<Result>(
  configuration: Configuration,
  options: LookOptions,
  look: (portfolio: Portfolio, executor: Executor, period: Period, assumptions: Assumptions) => Promise<Result>,
): Promise<Result> {
  const period = options.period ? parsePeriod(options.period) : lastMonth();
  const { settings, assumptions } = await withCurves(configuration, period);
  return inTemporaryFolder(async (scratch) => {
    let portfolio: Portfolio | undefined;
    try {
      mkdirSync(join(scratch, 'copy'));
      const copy = await takeSnapshot(
        portfolioSource(settings, options.portfolio, period),
        join(scratch, 'copy'),
        period,
      );
      copy.close();
      portfolio = await openPortfolio(copy.path, scratch, settings.portfolio, assumptions);
      const plan = { runId: 'check', valuationDate: period.valuationDate, assumptions, countOnly: true };
      return await look(portfolio, inlineExecutor(plan), period, assumptions);
    } finally {
      portfolio?.close();
    }
  });
}

export interface CheckResult extends Findings {
  readonly valuation_date: string;
}

/** Everything that a close would find in the portfolio, without valuing it. */
export function checkPortfolio(configuration: Configuration, options: LookOptions = {}): Promise<CheckResult> {
  return lookAtPortfolio(configuration, options, async (portfolio, executor, { valuationDate }) => {
    const gathered = await gather(executor, portfolio, LOOK_CHUNK_BYTES, { take() {}, restart() {} });
    const { findings } = conclude(portfolio, gathered, configuration.assumptions, valuationDate);
    return { valuation_date: toIso(valuationDate), ...findings };
  });
}
