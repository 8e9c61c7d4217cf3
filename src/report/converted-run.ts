import { decimalsOf } from '../money/money.js';
import { convertBook } from '../valuation/reporting/convert-summary.js';
import type { ValuedRun } from './report.js';

/** The run as if every policy were in the reporting currency, so that the same sheets can be made from it. */
export function convertedRun(run: ValuedRun): ValuedRun | undefined {
  const { manifest, summary, previous } = run;
  if (!manifest.reporting || !summary.reporting) return undefined;
  const { currency, total, movement, adequacy, technical_reserves, opening_rates = {} } = manifest.reporting;
  const places = decimalsOf(run.assumptions.decimals, currency);
  return {
    ...run,
    convertedTo: currency,
    manifest: {
      ...manifest,
      totals: total.policies > 0 ? { [currency]: total } : {},
      movement: movement && { [currency]: movement },
      adequacy,
      technical_reserves: technical_reserves && { [currency]: technical_reserves },
    },
    summary: { ...summary, ...summary.reporting },
    previous: previous && {
      ...previous,
      summary: { ...previous.summary, ...convertBook(previous.summary, { currency, rates: opening_rates }, places) },
    },
  };
}
