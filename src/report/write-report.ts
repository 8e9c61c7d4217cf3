import { RUN_FILES } from '../record/manifest.js';
import { hasForeignCurrency } from '../valuation/reporting/converted.js';
import { unitsOf } from './amounts.js';
import { convertedRun } from './converted-run.js';
import type { Sheet } from './layout/sheet.js';
import { writeWorkbook } from './layout/write-workbook.js';
import { naicPack } from './packs/naic.js';
import { ojkPack } from './packs/ojk.js';
import { Report, type ValuedRun } from './report.js';
import { assumptionsSheet } from './sheets/assumptions.js';
import { byBasisSheet, byIssueYearSheet, byProductSheet } from './sheets/breakdowns.js';
import { claimsSheets } from './sheets/claims.js';
import { adequacySheets, componentsSheets } from './sheets/components.js';
import { controlsSheet } from './sheets/controls.js';
import { movementSheets } from './sheets/movement.js';
import { parallelSheets } from './sheets/parallel-run.js';
import { policySheets } from './sheets/policies.js';
import { cashFlowSheets, runOffSheets } from './sheets/projections.js';
import { reconciliationSheet } from './sheets/reconciliation.js';
import { sensitivitySheets } from './sheets/sensitivities.js';
import { addContents, summarySheet } from './sheets/summary.js';
import { technicalSheets } from './sheets/technical.js';
import { userGroupSheets } from './sheets/user-groups.js';

/** The sheets that can be made in the policies' own currencies, and again in the reporting currency. */
function figureSheets(report: Report): { sheets: Sheet[]; chartData: Sheet[] } {
  const made = (...makers: ((report: Report) => Sheet | Sheet[])[]): Sheet[] => makers.flatMap((make) => make(report));
  const totals = made(
    technicalSheets,
    byProductSheet,
    byBasisSheet,
    byIssueYearSheet,
    userGroupSheets,
    componentsSheets,
  );
  const { sheets, chartData } = movementSheets(report);
  const rest = made(sensitivitySheets, adequacySheets, runOffSheets, cashFlowSheets);
  return { sheets: [...totals, ...sheets, ...rest], chartData };
}

function convertedSheets(run: ValuedRun): Sheet[] {
  const { reporting } = run.manifest;
  const converted = reporting && hasForeignCurrency(reporting) && convertedRun(run);
  if (!converted) return [];
  const report = new Report(converted, run.settings.language, ` (${reporting.currency})`, unitsOf(run));
  const { sheets, chartData } = figureSheets(report);
  const all = [...sheets, controlsSheet(report), ...chartData];
  for (const sheet of all) report.stateAmounts(sheet);
  return all;
}

function mainReport(run: ValuedRun): Sheet[] {
  const report = new Report(run, run.settings.language, '', unitsOf(run));
  const summary = summarySheet(report);
  const { sheets, chartData } = figureSheets(report);
  const rest = [
    ...claimsSheets(report),
    ...parallelSheets(report),
    assumptionsSheet(report),
    reconciliationSheet(report),
  ];
  const policies = policySheets(report);
  // The controls are made last, once every sheet has said what it ties to.
  const controls = controlsSheet(report);
  const [own, converted] = [[...sheets, ...rest, controls, ...chartData], convertedSheets(run)];
  const others = [...own, ...converted, ...policies];
  addContents(report, summary, others);
  for (const sheet of [summary, ...own, ...policies]) report.stateAmounts(sheet);
  return [summary, ...others];
}

/** Writes each workbook where `pathOf` says, and returns their names. */
export async function writeWorkbooks(run: ValuedRun, pathOf: (name: string) => string): Promise<string[]> {
  const { packs } = run.settings;
  const workbooks: [string, Sheet[]][] = [[RUN_FILES.report, mainReport(run)]];
  if (packs.includes('naic')) workbooks.push([RUN_FILES.naic, naicPack(new Report(run, 'en'))]);
  if (packs.includes('ojk')) workbooks.push([RUN_FILES.ojk, ojkPack(new Report(convertedRun(run) ?? run, 'id'))]);
  for (const [name, sheets] of workbooks) await writeWorkbook(sheets, pathOf(name), run.manifest.run_id);
  return workbooks.map(([name]) => name);
}
