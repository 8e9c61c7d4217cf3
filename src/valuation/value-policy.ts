import type { Assumptions } from '../basis/assumptions.js';
import { fromIso } from '../calendar/dates.js';
import { positionAt } from '../calendar/policy-time.js';
import { InputError } from '../errors.js';
import { scaled, toMoney } from '../money/minor-units.js';
import type { Money } from '../money/money.js';
import { COLUMN_NAMES, type Column } from '../portfolio/columns.js';
import { standardLayout } from '../portfolio/layout.js';
import { Exclusion, type ExclusionCode, type RejectCode, Rejection } from '../portfolio/outcomes.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { Contracts } from './contracts.js';
import { reserveFactors } from './reserve.js';

/** A row of the portfolio, by column name. Dates are ISO text. */
export type PolicyInput = Partial<Record<Column, string | number | Money>>;

export interface ValuedPolicy {
  readonly outcome: 'valued';
  readonly basis: string;
  readonly currency: string;
  readonly duration: number;
  readonly netPremium: Money;
  readonly valuationPremium: Money;
  readonly terminalReserve: Money;
  readonly nextTerminalReserve: Money;
  readonly unflooredReserve: Money;
  readonly reserve: Money;
}

export type PolicyValuation =
  | ValuedPolicy
  | { readonly outcome: 'excluded'; readonly code: ExclusionCode; readonly reason: string }
  | { readonly outcome: 'rejected'; readonly code: RejectCode; readonly column: string; readonly reason: string };

/** Values one policy at the end of `valuationDate` (yyyy-mm-dd), with the validation and rounding of a close. */
export function valuePolicy(assumptions: Assumptions, input: PolicyInput, valuationDate: string): PolicyValuation {
  const date = fromIso(valuationDate);
  if (!date) throw new InputError(`"${valuationDate}" is not a date. Write it as 2025-12-31.`);
  const unknown = Object.keys(input).find((key) => !COLUMN_NAMES.includes(key as Column));
  if (unknown) throw new InputError(`A policy has no column "${unknown}".`);
  const cells: PolicyInput = { policy_id: 'policy', ...input };
  const row = COLUMN_NAMES.map((column) => `"${String(cells[column] ?? '').replaceAll('"', '""')}"`).join(',');

  const reader = new PolicyReader(assumptions, standardLayout(), date);
  reader.row.load(Buffer.from(`${row}\n`));
  if (!reader.next()) throw new InputError('The policy is empty.');
  const policy = reader.judge();
  if (policy instanceof Exclusion) return { outcome: 'excluded', ...policy };
  if (policy instanceof Rejection) return { outcome: 'rejected', ...policy };
  const contract = new Contracts(assumptions.tables).of(policy);
  if (contract instanceof Rejection) return { outcome: 'rejected', ...contract };

  const at = positionAt(policy.issueDate, date, policy.frequency || 1);
  const factors = reserveFactors(contract, policy.on.basis, at);
  const money = (factor: number): Money => toMoney(scaled(policy.sumAssured, factor), policy.currency.decimals);
  return {
    outcome: 'valued',
    basis: policy.on.basis.name,
    currency: policy.currency.code,
    duration: at.duration,
    netPremium: money(factors.netPremium),
    valuationPremium: money(factors.valuationPremium),
    terminalReserve: money(factors.terminalReserve),
    nextTerminalReserve: money(factors.nextTerminalReserve),
    unflooredReserve: money(factors.unflooredReserve),
    reserve: money(factors.reserve),
  };
}
