import { resolve } from 'node:path';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { InputError } from '../../src/errors.js';
import { findInRun } from '../../src/explain/find-in-run.js';
import { type FoundPolicy, findPolicy } from '../../src/explain/find-policy.js';
import { type MonthlyTable, monthlyTableOf } from '../../src/explain/monthly-table.js';
import { workingOf } from '../../src/explain/working.js';
import { configPath, type Flags } from '../flags.js';
import { places } from '../places.js';
import { monthlyLines, workingLines } from '../terminal/policy-lines.js';
import { print, printJson } from '../terminal/print.js';

function monthsOf({ policyId, policy, valuer, valuationDate }: FoundPolicy): MonthlyTable {
  if (valuer.approach === 'gross_premium') return monthlyTableOf(policy, valuer, valuationDate);
  const { name, method } = policy.productBasis.basis;
  throw new InputError(
    `Only gross_premium is projected by month, and policy ${policyId} is on basis ${name} (${method}). Leave out --monthly.`,
  );
}

export async function explain(
  policyId: string | undefined,
  flags: Flags & { run?: string; monthly?: boolean; xlsx?: string | true; group?: string },
): Promise<void> {
  if (flags.group !== undefined && policyId === undefined)
    return (await import('./explain-group.js')).explainGroup(flags.group, flags);
  if (policyId === undefined || flags.group !== undefined)
    throw new InputError('Give either a policy_id, or --group NAME.');
  const found = flags.run
    ? await findInRun(places(flags).out, flags.run, policyId, flags.coverage)
    : await findPolicy(await loadConfiguration(configPath(flags)), policyId, flags);
  const working = workingOf(found);
  if (found.valuationDate !== parsePeriod(flags.period).valuationDate) {
    throw new InputError(`Run ${flags.run} is at ${working.valuation_date}, not ${flags.period}.`);
  }
  if (working.excluded)
    throw new InputError(`Policy ${policyId} holds no reserve at ${working.valuation_date}. ${working.excluded}`);
  const monthly = flags.monthly ? monthsOf(found) : undefined;
  const workbook =
    flags.xlsx && resolve(flags.xlsx === true ? `explain-${policyId.replace(/[^\w.-]/g, '_')}.xlsx` : flags.xlsx);
  if (workbook)
    await (await import('../../src/report/explain/write-explanation.js')).writeExplanation(found, working, workbook);
  if (flags.json) printJson({ ...working, monthly, workbook });
  else {
    print(
      ...workingLines(working),
      ...(monthly ? monthlyLines(monthly) : []),
      ...(workbook ? ['', `Workbook: ${workbook}`] : []),
    );
  }
}
