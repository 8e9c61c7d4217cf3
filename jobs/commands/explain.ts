import { resolve } from 'node:path';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { InputError } from '../../src/errors.js';
import { findInRun } from '../../src/explain/find-in-run.js';
import { findPolicy } from '../../src/explain/find-policy.js';
import { workingOf } from '../../src/explain/working.js';
import { withThousands } from '../../src/money/money.js';
import { configPath, type Flags } from '../flags.js';
import { places } from '../places.js';
import { print, printJson, table } from '../terminal/print.js';

export async function explain(policyId: string, flags: Flags & { run?: string; xlsx?: string | true }): Promise<void> {
  const found = flags.run
    ? await findInRun(places(flags).out, flags.run, policyId, flags.coverage)
    : await findPolicy(await loadConfiguration(configPath(flags)), policyId, flags);
  const working = workingOf(found);
  if (found.valuationDate !== parsePeriod(flags.period).valuationDate) {
    throw new InputError(`Run ${flags.run} is at ${working.valuation_date}, not ${flags.period}.`);
  }
  if (working.excluded)
    throw new InputError(`Policy ${policyId} holds no reserve at ${working.valuation_date}. ${working.excluded}`);
  const workbook =
    flags.xlsx && resolve(flags.xlsx === true ? `explain-${policyId.replace(/[^\w.-]/g, '_')}.xlsx` : flags.xlsx);
  if (workbook)
    await (await import('../../src/report/explain/write-explanation.js')).writeExplanation(found, working, workbook);
  if (flags.json) printJson({ ...working, workbook });
  else {
    const steps = table(working.steps.map(([what, value]) => [what, withThousands(value)]));
    print(
      ...working.description,
      '',
      `At ${working.valuation_date}:`,
      ...steps,
      ...(workbook ? ['', `Workbook: ${workbook}`] : []),
    );
  }
}
