import { toIso } from '../calendar/dates.js';
import { decimalsOf, sumOf } from '../money/money.js';
import { type Findings, FORMAT, type Manifest } from '../record/manifest.js';
import { buildId, VERSION } from '../release.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import { movementTotals } from '../valuation/summary/movement.js';
import type { ParallelResult, ParallelTotals } from '../valuation/summary/parallel-run.js';
import type { Summary } from '../valuation/summary/summary.js';
import { adequacyOf, totalsOf } from '../valuation/summary/totals.js';
import type { Attempt } from './attempt.js';

const withoutTables = ({ outcomes, products, spread, ...result }: ParallelTotals): ParallelResult => result;

/** The manifest, but for the hashes of the outputs. */
export function manifestHead(
  attempt: Attempt,
  { counts, ...findings }: Findings & Pick<Manifest, 'restatement' | 'reporting'>,
  summary: Summary,
  previous: Manifest | undefined,
): Omit<Manifest, 'outputs'> {
  const { run_id, period, period_kind, started_by, started_at, reason, rerun_of, scheduled, inputs } = attempt.request;
  const { settings, assumptions } = attempt.configuration;
  const { decimals } = assumptions;
  const { movement } = summary;
  const adequacy = adequacyOf(summary, assumptions);
  const sensitivities = assumptions.sensitivities.map(({ name }, index) => {
    const totals = groupedBy(summary.sensitivities, ({ currency }) => currency).map((own) => {
      const { currency } = own[0];
      return [currency, sumOf(own.map(({ reserves }) => reserves[index])).toFixed(decimalsOf(decimals, currency))];
    });
    return [name, Object.fromEntries(totals)];
  });
  return {
    format: FORMAT,
    rules: assumptions.rules,
    run_id,
    period,
    period_kind,
    valuation_date: toIso(attempt.period.valuationDate),
    company: settings.company,
    status: counts.rejected > 0 ? 'complete_with_rejects' : 'complete',
    counts,
    totals: totalsOf(summary, decimals),
    previous_run: previous
      ? { run_id: previous.run_id, period: previous.period, valuation_date: previous.valuation_date }
      : null,
    movement: movement && movementTotals(movement, 'reserve', decimals),
    policy_movement: movement && movementTotals(movement, 'policies', decimals),
    sum_assured_movement: movement && movementTotals(movement, 'sum_assured', decimals),
    sensitivities: sensitivities.length > 0 ? Object.fromEntries(sensitivities) : undefined,
    adequacy: adequacy.length > 0 ? adequacy : undefined,
    parallel_run: summary.parallel_run && withoutTables(summary.parallel_run),
    ...findings,
    version: VERSION,
    build: buildId(),
    started_by,
    started_at,
    finished_at: new Date().toISOString(),
    reason,
    rerun_of,
    scheduled,
    inputs,
  };
}
