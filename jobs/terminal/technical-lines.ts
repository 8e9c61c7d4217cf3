import { join } from 'node:path';
import type { CloseResult } from '../../src/close/run-attempt.js';
import { withThousands } from '../../src/money/money.js';
import { RUN_FILES } from '../../src/record/manifest.js';
import { hasForeignCurrency } from '../../src/valuation/reporting/converted.js';
import { addsToPolicies, type TechnicalTotals } from '../../src/valuation/technical/technical-lines.js';
import { table } from './print.js';

const NAMES: Record<keyof TechnicalTotals, string> = {
  policy_reserve: "Policies' reserves",
  unexpired_risk: 'Unexpired risk',
  outstanding_claims: 'Outstanding claims',
  ibnr: 'IBNR',
  claims_margin: 'Margin on IBNR',
  adjustments: 'Adjustments',
  total: 'Total',
  ceded: 'Ceded',
  net: 'Net',
};

/** Nothing, if they are only the policies' reserves. */
export function technicalLines({ technical_reserves = {}, reporting }: CloseResult): string[] {
  if (!addsToPolicies(technical_reserves)) return [];
  const columns = Object.entries(technical_reserves);
  if (reporting?.technical_reserves && hasForeignCurrency(reporting))
    columns.push([`All, in ${reporting.currency}`, reporting.technical_reserves]);
  const rows = (Object.keys(NAMES) as (keyof TechnicalTotals)[])
    .filter((key) => columns.some(([, totals]) => Number(totals[key]) !== 0))
    .map((key) => [NAMES[key], ...columns.map(([, totals]) => withThousands(totals[key]))]);
  return [...table([['Technical reserves', ...columns.map(([heading]) => heading)], ...rows]), ''];
}

export function journalLines({ journal, directory }: CloseResult): string[] {
  if (!journal) return [];
  const whole =
    journal.entry === 'opening_balance' ? ', which sets up the whole reserve since there is no previous run' : '';
  return [
    `Journal${whole}: ${join(directory, RUN_FILES.journal)}`,
    ...(journal.corrects
      ? [
          `If the journal of the approved run ${journal.corrects} is posted, post only the correction: ${join(directory, RUN_FILES.correction)}`,
        ]
      : []),
  ];
}
