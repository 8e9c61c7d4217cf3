import { RUN_FILES } from '../record/manifest.js';
import type { Sheet } from './layout/sheet.js';
import { writeWorkbook } from './layout/write-workbook.js';
import { naicPack } from './packs/naic.js';
import { ojkPack } from './packs/ojk.js';
import { Report, type ValuedRun } from './report.js';
import { assumptionsSheet } from './sheets/assumptions.js';
import { byBasisSheet, byIssueYearSheet, byProductSheet } from './sheets/breakdowns.js';
import { adequacySheets, componentsSheets } from './sheets/components.js';
import { controlsSheet } from './sheets/controls.js';
import { movementSheets } from './sheets/movement.js';
import { policySheets } from './sheets/policies.js';
import { cashFlowSheets, runOffSheets } from './sheets/projections.js';
import { reconciliationSheet } from './sheets/reconciliation.js';
import { sensitivitySheets } from './sheets/sensitivities.js';
import { summarySheet } from './sheets/summary.js';
import { userGroupSheets } from './sheets/user-groups.js';

async function mainReport(report: Report): Promise<Sheet[]> {
  const totals = [
    summarySheet,
    byProductSheet,
    byBasisSheet,
    byIssueYearSheet,
    userGroupSheets,
    componentsSheets,
  ].flatMap((make) => make(report));
  const movement = movementSheets(report);
  const rest = [
    sensitivitySheets,
    adequacySheets,
    runOffSheets,
    cashFlowSheets,
    assumptionsSheet,
    reconciliationSheet,
  ].flatMap((make) => make(report));
  const policies = await policySheets(report);
  // The controls are made last, once every sheet has said what it ties to.
  return [...totals, ...movement.sheets, ...rest, controlsSheet(report), ...movement.chartData, ...policies];
}

/** Writes each workbook where `pathOf` says, and returns their names. */
export async function writeWorkbooks(run: ValuedRun, pathOf: (name: string) => string): Promise<string[]> {
  const { language, packs } = run.settings;
  const workbooks: [string, Sheet[]][] = [[RUN_FILES.report, await mainReport(new Report(run, language))]];
  if (packs.includes('naic')) workbooks.push([RUN_FILES.naic, naicPack(new Report(run, 'en'))]);
  if (packs.includes('ojk')) workbooks.push([RUN_FILES.ojk, ojkPack(new Report(run, 'id'))]);
  for (const [name, sheets] of workbooks) await writeWorkbook(sheets, pathOf(name), run.manifest.run_id);
  return workbooks.map(([name]) => name);
}
