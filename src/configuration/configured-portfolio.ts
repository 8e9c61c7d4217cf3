import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Assumptions } from '../basis/assumptions.js';
import { forPeriod, lastMonth, type Period, parsePeriod } from '../calendar/period.js';
import { InputError } from '../errors.js';
import { inTemporaryFolder } from '../files/disk.js';
import { openPortfolio, type Portfolio } from '../portfolio/open-portfolio.js';
import { serverWarnings } from '../portfolio/server-warnings.js';
import { type PortfolioSource, takeSnapshot } from '../portfolio/snapshot.js';
import type { Configuration } from './configuration.js';
import { withCurves } from './curves.js';
import type { Settings } from './schema.js';

type Source = Pick<Settings['portfolio'], 'file' | 'postgres' | 'control'>;

/** A file named by the caller wins over the configuration's file or database. */
function sourceOf(
  { postgres, file: configured }: Source,
  file: string | undefined,
  period: Period,
  key: string,
  what = key,
): PortfolioSource {
  const path = file ?? configured;
  if (path) return { file: resolve(forPeriod(path, period)) };
  if (postgres) return { postgres };
  throw new InputError(`No ${what} is named. Give --${key} FILE, or ${key}.file in the configuration.`);
}

export function portfolioSource(settings: Settings, file: string | undefined, period: Period): PortfolioSource {
  return sourceOf(settings.portfolio, file, period, 'portfolio');
}

/** Undefined if the close has no claims. */
export function claimsSource(
  { claims }: Settings,
  file: string | undefined,
  period: Period,
): PortfolioSource | undefined {
  if (file && !claims)
    throw new InputError('--claims needs a claims section in the configuration, which says how IBNR is estimated.');
  return claims && sourceOf(claims, file, period, 'claims', 'claims register');
}

/** Likewise of a source's control file, if there is to be one. */
export function controlPath(source: Source | undefined, file: string | undefined, period: Period): string | undefined {
  const path = file ?? source?.control;
  return path && resolve(forPeriod(path, period));
}

export interface PortfolioOptions {
  /** The month that has just ended, if none is given. */
  readonly period?: string;
  readonly portfolio?: string;
  readonly control?: string;
  /** The claims register, and its control file. */
  readonly claims?: string;
  readonly claimsControl?: string;
  readonly signal?: AbortSignal;
}

/** Opens the portfolio as a close would, in a temporary folder that is gone afterwards. */
export async function withPortfolio<Result>(
  configuration: Configuration,
  options: PortfolioOptions,
  use: (
    portfolio: Portfolio,
    period: Period,
    assumptions: Assumptions,
    sourceWarnings: readonly string[],
  ) => Result | Promise<Result>,
): Promise<Result> {
  const period = options.period ? parsePeriod(options.period) : lastMonth();
  const { settings, assumptions } = await withCurves(configuration, period);
  return inTemporaryFolder(async (scratch) => {
    let portfolio: Portfolio | undefined;
    try {
      mkdirSync(join(scratch, 'copy'));
      const { copy, serverForms } = await takeSnapshot(
        portfolioSource(settings, options.portfolio, period),
        join(scratch, 'copy'),
        period,
        options.signal,
      );
      copy.close();
      portfolio = await openPortfolio(copy.path, scratch, settings.portfolio, assumptions);
      return await use(portfolio, period, assumptions, serverWarnings(serverForms, portfolio.layout));
    } finally {
      portfolio?.close();
    }
  });
}
