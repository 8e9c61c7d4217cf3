import type { Period } from '../../calendar/period.js';
import type { Adjustments } from '../../configuration/adjustments.js';
import type { Configuration } from '../../configuration/configuration.js';
import { configuredReserves, missingAccounts } from '../../configuration/ledger.js';
import { PeriodFiles } from '../../configuration/period-files.js';
import { InputError } from '../../errors.js';
import { type Layout, supplies } from '../../portfolio/layout.js';
import { sidesOf } from '../../valuation/technical/journal.js';
import { claimLines, type TechnicalLine } from '../../valuation/technical/technical-lines.js';
import type { ClaimsRun } from './claims-run.js';

// The reserves that do not come from the policies. They are known before any policy is valued.

export interface OtherReserves {
  readonly lines: readonly TechnicalLine[];
  readonly warnings: readonly string[];
}

async function adjustmentsIn(configuration: Configuration, period: Period, files?: PeriodFiles): Promise<Adjustments> {
  if (!configuration.settings.adjustments) return { lines: [], warnings: [] };
  return (await import('../../configuration/adjustments.js')).adjustmentsOf(configuration, period, files);
}

/** The configuration with any file of adjustments among its tables, so that it is archived with the run. */
export async function withAdjustments(configuration: Configuration, period: Period): Promise<Configuration> {
  const files = new PeriodFiles(configuration);
  await adjustmentsIn(configuration, period, files);
  return { ...configuration, tableFiles: files.tableFiles };
}

export async function otherReserves(
  configuration: Configuration,
  period: Period,
  claims: ClaimsRun | undefined,
): Promise<OtherReserves> {
  const adjustments = await adjustmentsIn(configuration, period);
  return {
    lines: [...(claims ? claimLines(claims.summary) : []), ...adjustments.lines],
    warnings: [...(claims?.warnings ?? []), ...adjustments.warnings],
  };
}

/** Refuses the run unless these lines, and all that the portfolio can give, have their accounts. */
export function requireAccounts(
  { settings, assumptions }: Configuration,
  layout: Layout,
  lines: readonly TechnicalLine[],
): void {
  if (!settings.ledger) return;
  const ofPolicies = configuredReserves(assumptions, undefined, supplies(layout, 'ceded_share'));
  const faults = missingAccounts(settings.ledger, [...ofPolicies, ...sidesOf(lines)]);
  if (faults.length > 0)
    throw new InputError(`The ledger lacks accounts for this close: ${faults.join(' ')} Add them under ledger.`);
}
