import { join } from 'node:path';
import { NO_MOVEMENT } from '../../src/close/match-portfolios.js';
import type { CloseResult } from '../../src/close/run-attempt.js';
import { withThousands } from '../../src/money/money.js';
import { readingInWords } from '../../src/portfolio/reading-in-words.js';
import { RUN_FILES } from '../../src/record/manifest.js';
import { listRuns, staleAfter, staleInWords } from '../../src/record/staleness.js';
import { resultInWords } from '../../src/report/parallel-names.js';
import { claimCountsInWords } from '../../src/report/technical-names.js';
import { hasForeignCurrency } from '../../src/valuation/reporting/converted.js';
import { print, printJson, table } from './print.js';
import { exitCodeOf, reviewLines } from './review-lines.js';
import { journalLines, technicalLines } from './technical-lines.js';

function movementLines({ previous_run, movement = {}, reading, warnings }: CloseResult): string[] {
  if (reading.numbered_rows || warnings.some((warning) => warning.startsWith(NO_MOVEMENT))) return [];
  if (!previous_run) return ['There is no previous run, so no movement analysis.'];
  return Object.entries(movement).map(
    ([currency, { opening, residual }]) =>
      `Moved from ${currency} ${withThousands(opening)} at ${previous_run.valuation_date}, with ${withThousands(residual)} unexplained.`,
  );
}

/** The company's row of the table, and the sentences that go with it. */
function companyLines({ reporting }: CloseResult): { rows: string[][]; notes: string[] } {
  if (!reporting || !hasForeignCurrency(reporting)) return { rows: [], notes: [] };
  const { currency, total, rates, movement } = reporting;
  const stated = Object.entries(rates).flatMap(([code, rate]) =>
    code === currency ? [] : `1 ${code} = ${currency} ${withThousands(rate)}`,
  );
  const moved =
    movement &&
    `The company moved from ${currency} ${withThousands(movement.opening)}, with exchange differences of ${withThousands(movement.exchange_differences)}.`;
  return {
    rows: [[`All, in ${currency}`, ...[total.policies, total.sum_assured, total.reserve].map(withThousands)]],
    notes: [`Exchange rates: ${stated.join('; ')}.`, ...(moved ? [moved] : [])],
  };
}

/** Prints a finished run, and sets the exit code that goes with it. */
export async function showClose(result: CloseResult, json: boolean | undefined): Promise<void> {
  const { counts, directory, parallel_run, claims } = result;
  process.exitCode = exitCodeOf(result);
  if (json) {
    printJson(result);
    return;
  }
  const totals = Object.entries(result.totals).map(([currency, total]) => [
    currency,
    ...[total.policies, total.sum_assured, total.reserve].map(withThousands),
  ]);
  const [read, valued, excluded, rejected] = [counts.read, counts.valued, counts.excluded, counts.rejected].map(
    withThousands,
  );
  const company = companyLines(result);
  const ifrs17 = result.ifrs17 && (await import('./ifrs17-lines.js')).ifrs17Lines(result);
  print(
    ...reviewLines(result),
    `Reserves at ${result.valuation_date}${result.company ? `, ${result.company}` : ''} (run ${result.run_id}), ${result.period_kind} close`,
    '',
    ...technicalLines(result),
    ...table([['Currency', 'Policies', 'Sum assured', 'Reserve'], ...totals, ...company.rows]),
    '',
    ...(ifrs17?.figures ?? []),
    ...company.notes,
    ...movementLines(result),
    `${read} rows read: ${valued} valued, ${excluded} excluded, ${rejected} rejected.`,
    ...(claims ? [claimCountsInWords(claims.counts)] : []),
    ...(parallel_run
      ? [
          `Parallel run. ${resultInWords((english) => english, parallel_run, withThousands)} See ${join(directory, RUN_FILES.parallel)}`,
        ]
      : []),
    ...readingInWords(result.reading),
    ...result.warnings.map((warning) => `Warning: ${warning}`),
    ...(counts.rejected > 0
      ? [`INCOMPLETE: the rejected rows are not in these totals. See ${join(directory, RUN_FILES.rejects)}`]
      : []),
    ...(claims?.counts.rejected
      ? [`INCOMPLETE: the rejected claims are not in these totals. See ${join(directory, RUN_FILES.claims_rejects)}`]
      : []),
    ...staleAfter(listRuns(join(directory, '../..')), result.period).map(staleInWords),
    ...result.outputs.flatMap(({ name }) => (name.endsWith('-pack.xlsx') ? `Pack: ${join(directory, name)}` : [])),
    ...journalLines(result),
    ...(ifrs17?.files ?? []),
    `Report: ${join(directory, RUN_FILES.report)}`,
  );
}
