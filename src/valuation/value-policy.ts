import type { Assumptions } from '../basis/assumptions.js';
import { type CivilDate, fromIso } from '../calendar/dates.js';
import { InputError } from '../errors.js';
import { scaled, toMoney } from '../money/minor-units.js';
import type { Money } from '../money/money.js';
import { COLUMN_NAMES, type Column } from '../portfolio/columns.js';
import { standardLayout } from '../portfolio/layout.js';
import { Exclusion, type ExclusionCode, type RejectCode, Rejection } from '../portfolio/outcomes.js';
import type { Policy } from '../portfolio/policy.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { reserveOn } from './held-reserve.js';
import { Figures, premiumOf, type Valuer } from './valuers/valuer.js';
import { Valuers } from './valuers/valuers.js';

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
  if (policy instanceof Exclusion) return { outcome: 'excluded', code: policy.code, reason: policy.reason };
  if (policy instanceof Rejection) return { outcome: 'rejected', ...policy };
  const { basis } = policy.productBasis;
  if (basis.curveFile && !basis.curve)
    throw new InputError(`Basis ${basis.name} has a curve. Read it in with withCurves first.`);
  const valuer = new Valuers(assumptions.tables, date).of(policy);
  if (valuer instanceof Rejection) return { outcome: 'rejected', ...valuer };
  return { outcome: 'valued', ...figuresOf(policy, valuer, date) };
}

export function figuresOf(policy: Policy, valuer: Valuer, date: CivilDate): Omit<ValuedPolicy, 'outcome'> {
  const { productBasis, currency } = policy;
  const figures = new Figures();
  valuer.value(policy, date, figures);
  const money = (factor: number): Money => toMoney(scaled(valuer.unitOf(policy), factor), currency.decimals);
  const premium = (figure: number): Money => toMoney(premiumOf(policy, valuer, figure), currency.decimals);
  return {
    basis: productBasis.basis.name,
    currency: currency.code,
    duration: figures.duration,
    netPremium: premium(figures.netPremium),
    valuationPremium: premium(figures.valuationPremium),
    terminalReserve: money(figures.terminalReserve),
    nextTerminalReserve: money(figures.nextTerminalReserve),
    unflooredReserve: money(figures.unflooredReserve),
    reserve: toMoney(reserveOn(policy, productBasis.basis, valuer, date), currency.decimals),
  };
}
