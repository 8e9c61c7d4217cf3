import { toIso } from '../calendar/dates.js';
import { type Decimals, decimalsOf, sumOf } from '../money/money.js';
import { type Findings, FORMAT, type Manifest, type Movements, rejectedRows } from '../record/manifest.js';
import { buildId, VERSION } from '../release.js';
import { groupedBy } from '../valuation/summary/grouped-by.js';
import { experienceByProduct, movementTotals } from '../valuation/summary/movement.js';
import type { ParallelResult, ParallelTotals } from '../valuation/summary/parallel-run.js';
import type { Summary, YearMovement } from '../valuation/summary/summary.js';
import { adequacyOf, totalsOf } from '../valuation/summary/totals.js';
import { technicalTotals } from '../valuation/technical/technical-lines.js';
import type { Attempt } from './attempt.js';

const withoutTables = ({ outcomes, products, spread, ...result }: ParallelTotals): ParallelResult => result;

function movementsOf(movement: readonly YearMovement[], decimals: Decimals): Required<Movements> {
  return {
    movement: movementTotals(movement, 'reserve', decimals),
    policy_movement: movementTotals(movement, 'policies', decimals),
    sum_assured_movement: movementTotals(movement, 'sum_assured', decimals),
    change_of_basis: movementTotals(movement, 'change_of_basis', decimals),
    experience: experienceByProduct(movement),
  };
}

/** The manifest, but for the hashes of the outputs. */
export function manifestHead(
  attempt: Attempt,
  { counts, reporting, ...findings }: Findings & Pick<Manifest, 'restatement' | 'reporting' | 'journal' | 'ifrs17'>,
  summary: Summary,
  previous: Manifest | undefined,
): Omit<Manifest, 'outputs'> {
  const { run_id, period, period_kind, started_by, started_at, reason, rerun_of, scheduled, inputs } = attempt.request;
  const { settings, assumptions } = attempt.configuration;
  const { decimals } = assumptions;
  const { movement, year_to_date: year } = summary;
  const technical = ({ technical_reserves }: Partial<Summary> = {}) =>
    technicalTotals(technical_reserves?.lines ?? [], decimals);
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
    status: rejectedRows({ counts, ...findings }) > 0 ? 'complete_with_rejects' : 'complete',
    counts,
    totals: totalsOf(summary, decimals),
    technical_reserves: technical(summary),
    previous_run: previous
      ? { run_id: previous.run_id, period: previous.period, valuation_date: previous.valuation_date }
      : null,
    ...(movement && movementsOf(movement, decimals)),
    year_to_date: year && { ...year, ...movementsOf(year.movement, decimals) },
    sensitivities: sensitivities.length > 0 ? Object.fromEntries(sensitivities) : undefined,
    adequacy: adequacy.length > 0 ? adequacy : undefined,
    parallel_run: summary.parallel_run && withoutTables(summary.parallel_run),
    ...findings,
    reporting: reporting && { ...reporting, technical_reserves: technical(summary.reporting)[reporting.currency] },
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
