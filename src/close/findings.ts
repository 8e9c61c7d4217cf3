import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { CsvWriter } from '../files/text/csv-writer.js';
import { sumOf } from '../money/money.js';
import { settledLayout } from '../portfolio/forms/settle.js';
import { unitWarnings } from '../portfolio/header/amount-units.js';
import { equivalentsWarning } from '../portfolio/header/stated-currency.js';
import type { Portfolio } from '../portfolio/open-portfolio.js';
import { PORTFOLIO } from '../portfolio/portfolio-kind.js';
import { describeReading } from '../portfolio/reading.js';
import { checkTotalRow } from '../portfolio/total-row.js';
import type { Findings } from '../record/manifest.js';
import { unmetWords } from '../valuation/key-counts.js';
import { basisWarnings } from '../valuation/summary/basis-warnings.js';
import { rowGroups, summarise } from '../valuation/summary/summarise.js';
import type { Summary } from '../valuation/summary/summary.js';
import { countsOf } from '../valuation/summary/totals.js';
import type { Gathered } from './gather.js';

/** What the gathered rows come to, once any total row has been checked. */
export function conclude(
  portfolio: Portfolio,
  { tally, settlement, place }: Gathered,
  assumptions: Assumptions,
  valuationDate: CivilDate,
): { findings: Findings; summary: Summary; lastRejects: Buffer } {
  const { decimals } = assumptions;
  const layout = settledLayout(portfolio.layout, settlement);
  const warnings = [
    ...assumptions.warnings,
    ...portfolio.warnings,
    ...(settlement?.warnings ?? []),
    ...tally.notices.sentences(),
  ];
  warnings.push(...tally.outliers.sentences(decimals));
  let reading: Findings['reading'] = describeReading(portfolio, layout, settlement, assumptions, valuationDate);

  const read = rowGroups(tally, assumptions).filter((group) => group.outcome === 'read');
  const currencies = read.map(({ currency }) => currency);
  warnings.push(...unitWarnings(layout, currencies), ...equivalentsWarning(portfolio.stated, currencies));
  const rows = read.reduce((count, group) => count + group.rows, 0);
  if (reading.stated_rows !== undefined && reading.stated_rows !== rows)
    warnings.push(
      `NUMLINES counts ${reading.stated_rows} rows, and the file has ${rows}. Rows may be missing: extract the file again.`,
    );

  const lastRejects = new CsvWriter();
  const { totalRow } = portfolio;
  if (totalRow) {
    const sum = sumOf(read.map((group) => group.sum_assured));
    const total = checkTotalRow(totalRow, place.line, PORTFOLIO, layout, rows, sum);
    reading = { ...reading, total_row: total.reading };
    warnings.push(...total.warnings);
    if (total.reject) {
      const { row, value, reason } = total.reject;
      tally.rejects.add(total.reject);
      for (const key of [
        { outcome: 'read', code: '' },
        { outcome: 'rejected', code: 'total_mismatch' },
      ] as const) {
        const totals = tally.tables.rows.line({ ...key, currency: '' });
        totals.rows.add(1);
        totals.rows_without_sum.add(1);
      }
      for (const cell of [String(row), '', '', 'sum_assured', value, 'total_mismatch', reason]) lastRejects.text(cell);
      lastRejects.endRow();
    }
  }
  const summary = summarise(tally, assumptions, layout);
  warnings.push(...unmetWords(assumptions, tally.tables), ...basisWarnings(summary.reserves, assumptions));
  const findings = { counts: countsOf(summary), reading, rejects: tally.rejects.toJSON(), warnings };
  return { findings, summary, lastRejects: lastRejects.written() };
}
