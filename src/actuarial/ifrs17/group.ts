import type { SpotCurve } from '../projection/discounting.js';
import type { DatedCurve, Discounted, WeightedCurve } from './rates.js';
import type { Cash, Flow, Vector } from './vector.js';

// Liabilities and outgo are positive. Reinsurance held is measured as its reinsurer would measure it.
// Numbers in brackets are paragraphs of IFRS 17, and the steps are those of docs/ifrs17-methods.md.

export const MODELS = ['general', 'paa', 'vfa', 'held'] as const;
export type Model = (typeof MODELS)[number];

export interface Choices extends Discounted {
  readonly model: Model;
  readonly interim: 'year_to_date' | 'period';
  readonly oci: boolean;
  readonly premium_to_future: number;
  readonly expense_acquisition: boolean;
  readonly recovery_share: number;
}

/** The liability for remaining coverage. */
export interface Balances {
  /** At current rates. Under `paa` these two only test for a loss. */
  readonly pv: number;
  readonly risk: number;
  readonly csm: number;
  /** Of reinsurance held, the loss-recovery component. */
  readonly loss_component: number;
  /** Paid, and not yet amortised. */
  readonly acquisition: number;
  /** U, under `paa`. */
  readonly unearned: number;
  /** Accumulated. */
  readonly oci: number;
}

export const INCURRED_BALANCES = ['pv', 'risk', 'investment'] as const;
export const INCURRED_CHANGES = ['past', 'past_risk', 'finance'] as const;

/** The liability for incurred claims (40(b)). `investment` is within `pv`. */
export type Incurred = Readonly<Record<(typeof INCURRED_BALANCES)[number], number>>;

/** A group at the end of a month. */
export interface GroupState {
  readonly month: number;
  readonly balances: Balances;
  readonly incurred: Incurred;
  readonly locked: readonly WeightedCurve[];
  readonly expected: Vector;
}

/** One month's new contracts, recognised as the month starts. */
export interface Tranche extends DatedCurve {
  readonly expected: Vector;
  /** Its cohort had closed, so it leaves the locked-in curve as it is. */
  readonly late?: boolean;
}

export interface MonthlyLoss {
  readonly month: number;
  readonly loss: number;
}

export interface Underlying {
  /** Under `vfa`: on the underlying items. */
  readonly return: number;
  /** Under `held`: the covered group's losses on new contracts, its other losses less reversals, and its closing LC. */
  readonly new_losses: readonly MonthlyLoss[];
  readonly loss: number;
  readonly loss_component: number;
}

/** What happened since the opening state, and what is expected at the end of `month`. */
export interface GroupPeriod {
  readonly month: number;
  readonly curve: SpotCurve;
  readonly tranches: readonly Tranche[];
  readonly actual: Cash;
  readonly units: readonly Flow[];
  readonly incurred: Incurred & Readonly<Record<(typeof INCURRED_CHANGES)[number], number>>;
  readonly underlying: Underlying;
  readonly expected: Vector;
  /** The premiums within `expected` that are due and unpaid. */
  readonly overdue?: number;
}

export const NO_BALANCES: Balances = { pv: 0, risk: 0, csm: 0, loss_component: 0, acquisition: 0, unearned: 0, oci: 0 };

/** Before its first contract. */
export function emptyGroup(month: number): GroupState {
  return { month, balances: NO_BALANCES, incurred: { pv: 0, risk: 0, investment: 0 }, locked: [], expected: {} };
}

/** The amounts of a roll-forward, each named for its step. A model leaves at 0 those that it does not have. */
export const NO_STEPS = {
  // 1. New contracts
  new_outflows: 0,
  new_acquisition: 0,
  new_inflows: 0,
  new_risk: 0,
  new_csm: 0,
  new_loss: 0,
  // 2. Interest, at locked-in rates
  csm_interest: 0,
  pv_interest: 0,
  risk_interest: 0,
  // 3. Expected service
  expected_service: 0,
  risk_release: 0,
  // 4. The loss component's share
  loss_interest: 0,
  loss_allocated: 0,
  // 5. Experience: the part for future service, and the premiums that are revenue
  future_experience: 0,
  premium_experience: 0,
  // 6. Future service
  pv_change: 0,
  risk_change: 0,
  csm_change: 0,
  loss_change: 0,
  // 7. Release
  units_provided: 0,
  units_left: 0,
  csm_before_release: 0,
  csm_release: 0,
  amortisation: 0,
  /** Under `paa`. */
  premium_earned: 0,
  // 8. Interest and the effect of current rates together
  pv_finance: 0,
  risk_finance: 0,
};

export type Steps = Readonly<typeof NO_STEPS>;

export interface RolledGroup {
  readonly steps: Steps;
  readonly balances: Balances;
  readonly locked: readonly WeightedCurve[];
  /** Each tranche's loss, for the reinsurance that covers it. */
  readonly new_losses: readonly MonthlyLoss[];
  /** The closing coverage units: of years 1 to 5 singly, of 6 to 10, and of later ones. */
  readonly units_by_year: readonly number[];
}

/** f (B119) */
export const shareProvided = (provided: number, left: number): number => (left > 0 ? provided / (provided + left) : 1);

/** Investment components: those paid, and the rise in those that are owed. */
export const investmentComponents = (opening: GroupState, { actual, incurred }: GroupPeriod): number =>
  actual.investment + incurred.investment - opening.incurred.investment;

/** f × (paid to date − amortised before + still to pay), undiscounted (B125). */
export const amortised = (f: number, opening: Balances, paid: number, toPay: number): number =>
  f * (opening.acquisition + paid + toPay);
