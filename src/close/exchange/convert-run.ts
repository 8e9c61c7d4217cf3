import type { Assumptions } from '../../basis/assumptions.js';
import { convertSummary } from '../../valuation/reporting/convert-summary.js';
import type { ConvertedSummary, Reporting } from '../../valuation/reporting/converted.js';
import { reportingOf } from '../../valuation/reporting/reporting-totals.js';
import type { Summary } from '../../valuation/summary/summary.js';
import type { Tables } from '../../valuation/tally.js';
import { rateWarnings } from './rate-warnings.js';
import { exchangeFor, type RunRates } from './run-rates.js';

/** What the reporting currency adds to a run's summary, manifest and warnings. */
export function convertRun(
  summary: Summary,
  opening: Summary | undefined,
  tables: Tables,
  rates: RunRates,
  assumptions: Assumptions,
  others: readonly { currency: string }[],
): { summary: ConvertedSummary; manifest: Reporting; warnings: string[] } {
  const exchange = exchangeFor([...summary.reserves, ...(summary.movement ?? []), ...others], rates);
  const converted = convertSummary(summary, opening, tables, exchange, assumptions.decimals);
  return {
    summary: converted,
    manifest: reportingOf(summary, converted, exchange, assumptions),
    warnings: rateWarnings(exchange),
  };
}
