import type { Sex } from '../actuarial/mortality-table.js';
import type { Amount } from '../money/minor-units.js';

/**
 * What depends on a field.
 * - `lives`: the mortality, and the annuities on it. Policies alike in these share their commutation columns.
 * - `terms`: the contract. Policies alike in these and in their lives share a valuer.
 * - `own`: the reserve before floors, but not the valuer.
 * - `market`: like `own`, but it moves by itself.
 * - `held`: only what is applied to that reserve afterwards.
 * The movement carries all but the last kind, and a change in the first three is an alteration.
 */
export type Role = 'lives' | 'terms' | 'own' | 'market' | 'held';

export interface PolicyField<Value = unknown, Roles extends Role = Role> {
  readonly type: 'choice' | 'whole' | 'real' | 'amount';
  readonly initial: Value;
  readonly roles: readonly Roles[];
  readonly choices?: readonly Value[];
  /** The values that most policies have: the first `count` multiples of `step`. Otherwise, only the initial one. */
  readonly usual?: { readonly count: number; readonly step: number };
}

function choice<Value, Roles extends Role>(choices: Value[], ...roles: Roles[]): PolicyField<Value, Roles> {
  return { type: 'choice', initial: choices[0], roles, choices };
}

function whole<Roles extends Role>(roles: Roles[], usual?: PolicyField['usual']): PolicyField<number, Roles> {
  return { type: 'whole', initial: 0, roles, usual };
}

function real<Roles extends Role>(initial: number, ...roles: Roles[]): PolicyField<number, Roles> {
  return { type: 'real', initial, roles };
}

function amount<Initial extends 0 | undefined, Roles extends Role>(
  initial: Initial,
  ...roles: Roles[]
): PolicyField<Amount | Initial, Roles> {
  return { type: 'amount', initial, roles };
}

const SEXES: Sex[] = ['M', 'F'];
const AGES = { count: 256, step: 1 };
const WHOLE_YEARS = { count: 256, step: 12 };

/** A policy's fields. Its type, its cache keys and its record in the movement all follow from this list. */
export const POLICY_FIELDS = {
  /** A CivilDate. */
  issueDate: whole(['own']),
  /** The amounts are for the whole row: one policy's, times `count`. */
  sumAssured: amount(0, 'own'),
  grossPremium: amount(undefined, 'own'),
  cashValue: amount(undefined, 'held'),
  vestedBonus: amount(0, 'own'),
  /** Of a paid-up policy that returns them. */
  premiumsPaid: amount(undefined, 'own'),
  fundValue: amount(0, 'market'),
  overdueInstalments: whole(['held']),
  /** Which rows of the rate files it can match: see KeyClasses. */
  rateClass: real(0, 'own'),
  /** The policies that a model point stands for. */
  count: real(1, 'own'),
  cededShare: real(0, 'held'),

  sex: choice(SEXES, 'lives'),
  issueAge: whole(['lives'], AGES),
  sex2: choice(SEXES, 'lives'),
  issueAge2: whole(['lives'], AGES),
  /** 0.5 is mortality half as heavy again. */
  extraMortality: real(0, 'lives'),
  extraMortality2: real(0, 'lives'),
  /** Premiums a year, or SINGLE. */
  frequency: whole(['lives', 'terms'], { count: 13, step: 1 }),

  /** 0 for life. */
  months: whole(['terms'], WHOLE_YEARS),
  /** 0 for the whole term. */
  premiumMonths: whole(['terms'], WHOLE_YEARS),
  /** No more premiums come in. If they are `waived`, the benefits stay whole. */
  paidUp: choice([false, true], 'terms'),
  waived: choice([false, true], 'terms'),
  /** The row has a cash value, and its product has no scale of surrender values to project it by. */
  unscaledCashValue: choice([false, true], 'terms'),
  /** The years before an annuity starts. */
  deferment: whole(['terms']),
  loanRate: real(0, 'terms'),
  /** 0; the life that died first, 1 or 2; or ALL_DEAD. */
  deaths: whole(['terms']),
};

type Declared = typeof POLICY_FIELDS;
export type FieldName = keyof Declared;
export type PolicyFields = { [Name in keyof Declared]: Declared[Name]['initial'] };
export type FieldWith<Wanted extends Role> = {
  [Name in FieldName]: Declared[Name]['roles'][number] & Wanted extends never ? never : Name;
}[FieldName];

export function fieldsWith(...wanted: Role[]): [FieldName, PolicyField][] {
  const fields = Object.entries(POLICY_FIELDS) as [FieldName, PolicyField][];
  return fields.filter(([, { roles }]) => roles.some((role) => wanted.includes(role)));
}
