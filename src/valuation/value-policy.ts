import { isUnitLinked } from '../actuarial/products/index.js';
import type { Assumptions } from '../basis/assumptions.js';
import { type CivilDate, fromIso } from '../calendar/dates.js';
import { InputError } from '../errors.js';
import { type Minor, minus, rounded, scaled, toMoney } from '../money/minor-units.js';
import { Money } from '../money/money.js';
import { COLUMN_NAMES, type Column } from '../portfolio/columns.js';
import { keyOf } from '../portfolio/header/names.js';
import { standardLayout } from '../portfolio/layout.js';
import { Exclusion, type ExclusionCode, type RejectCode, Rejection } from '../portfolio/outcomes.js';
import type { Policy } from '../portfolio/policy.js';
import { PolicyReader } from '../portfolio/policy-reader.js';
import { cededReserve, heldReserve, overduePremium } from './held-reserve.js';
import { Figures, premiumOf, unflooredOf, type Valuer } from './valuers/valuer.js';
import { Valuers } from './valuers/valuers.js';

type Cell = string | number | Money;

/** A row of the portfolio, by column name, with any heading that a rate file or basis rule uses. Dates are ISO text. */
export type PolicyInput = Partial<Record<Column, Cell>> & { readonly [heading: string]: Cell | undefined };

export interface ValuedPolicy {
  readonly outcome: 'valued';
  readonly basis: string;
  readonly currency: string;
  readonly duration: number;
  readonly netPremium: Money;
  readonly valuationPremium: Money;
  /** NaN for a unit-linked policy, whose earlier fund is not known. */
  readonly terminalReserve: Money;
  readonly nextTerminalReserve: Money;
  readonly unflooredReserve: Money;
  readonly reserve: Money;
  /** The parts of `reserve`, if the policy is unit-linked. */
  readonly unitReserve?: Money;
  readonly nonUnitReserve?: Money;
  /** If it has a treaty or a ceded share. */
  readonly cededReserve?: Money;
  /** If it has instalments that are due and unpaid. */
  readonly overduePremium?: Money;
}

export type PolicyValuation =
  | ValuedPolicy
  | { readonly outcome: 'excluded'; readonly code: ExclusionCode; readonly reason: string }
  | { readonly outcome: 'rejected'; readonly code: RejectCode; readonly column: string; readonly reason: string };

/** Values one policy at the end of `valuationDate` (yyyy-mm-dd), with the validation and rounding of a close. */
export function valuePolicy(assumptions: Assumptions, input: PolicyInput, valuationDate: string): PolicyValuation {
  const date = fromIso(valuationDate);
  if (!date) throw new InputError(`"${valuationDate}" is not a date. Write it as 2025-12-31.`);
  const others = Object.keys(input).filter((key) => !COLUMN_NAMES.includes(key as Column));
  const unknown = others.find((key) => !assumptions.portfolioKeys.some(({ name }) => keyOf(name) === keyOf(key)));
  if (unknown) throw new InputError(`A policy has no column "${unknown}".`);
  const cells: PolicyInput = { policy_id: 'policy', ...input };
  const row = [...COLUMN_NAMES, ...others]
    .map((column) => `"${String(cells[column] ?? '').replaceAll('"', '""')}"`)
    .join(',');

  const reader = new PolicyReader(assumptions, standardLayout(others), date);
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
  const { reserve } = heldReserve(policy, productBasis.basis, valuer, date, figures);
  const amount = (minor: Minor): Money => toMoney(minor, currency.decimals);
  const money = (factor: number): Money => amount(scaled(valuer.unitOf(policy), factor));
  const premium = (figure: number): Money => amount(premiumOf(policy, valuer, figure));
  const units = isUnitLinked(productBasis.product) ? rounded(policy.fundValue) : undefined;
  const reinsured = productBasis.product.reinsurance !== undefined || policy.cededShare > 0;
  return {
    basis: productBasis.basis.name,
    currency: currency.code,
    duration: figures.duration,
    netPremium: premium(figures.netPremium),
    valuationPremium: premium(figures.valuationPremium),
    terminalReserve: units === undefined ? money(figures.terminalReserve) : new Money(Number.NaN),
    nextTerminalReserve: money(figures.nextTerminalReserve),
    unflooredReserve: amount(unflooredOf(policy, valuer, figures.unflooredReserve)),
    reserve: amount(reserve),
    ...(units !== undefined && { unitReserve: amount(units), nonUnitReserve: amount(minus(reserve, units)) }),
    ...(reinsured && { cededReserve: amount(cededReserve(policy, reserve, figures)) }),
    ...(policy.overdueInstalments > 0 && { overduePremium: amount(overduePremium(policy)) }),
  };
}
