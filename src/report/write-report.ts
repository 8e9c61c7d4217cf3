import { RUN_FILES, type ValuedRun } from '../close/finished-run.js';
import { writeWorkbook } from './layout/write-workbook.js';
import { Report } from './report.js';
import { assumptionsSheet } from './sheets/assumptions.js';
import { byBasisSheet, byIssueYearSheet, byProductSheet } from './sheets/breakdowns.js';
import { policySheets } from './sheets/policies.js';
import { reconciliationSheet } from './sheets/reconciliation.js';
import { summarySheet } from './sheets/summary.js';

/** Writes each workbook where `pathOf` says, and returns their names. */
export async function writeWorkbooks(run: ValuedRun, pathOf: (name: string) => string): Promise<string[]> {
  const report = new Report(run, 'en');
  const makers = [summarySheet, byProductSheet, byBasisSheet, byIssueYearSheet, assumptionsSheet, reconciliationSheet];
  const sheets = [...makers.map((make) => make(report)), ...(await policySheets(report))];
  await writeWorkbook(sheets, pathOf(RUN_FILES.report), run.manifest.run_id);
  return [RUN_FILES.report];
}
