import type { ValuedRun } from '../close/finished-run.js';
import { writeWorkbook } from './layout/write-workbook.js';
import { Report } from './report.js';
import { assumptionsSheet } from './sheets/assumptions.js';
import { byBasisSheet, byIssueYearSheet, byProductSheet } from './sheets/breakdowns.js';
import { policySheets } from './sheets/policies.js';
import { reconciliationSheet } from './sheets/reconciliation.js';
import { summarySheet } from './sheets/summary.js';

export async function writeReport(run: ValuedRun, file: string): Promise<void> {
  const report = new Report(run, 'en');
  const makers = [summarySheet, byProductSheet, byBasisSheet, byIssueYearSheet, assumptionsSheet, reconciliationSheet];
  const sheets = [...makers.map((make) => make(report)), ...(await policySheets(report))];
  await writeWorkbook(sheets, file, run.manifest.run_id);
}
