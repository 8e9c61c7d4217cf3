import type { ProfitabilityClass, RiskShares } from '../../actuarial/ifrs17/vector.js';
import type { SpotCurve } from '../../actuarial/projection/discounting.js';
import type { CivilDate } from '../../calendar/dates.js';

export interface ProductPlan {
  /** Empty if the product is outside IFRS 17. */
  readonly portfolio: string;
  /** The portfolio of reinsurance held that covers it, if it has a treaty. */
  readonly held?: string;
  /** Under premium allocation. */
  readonly ratios?: { readonly claimsRatio: number; readonly expenseRatio: number };
  /** The gross premium basis, unless it is each policy's own. */
  readonly basis?: string;
}

export interface PeriodCurves {
  readonly closing: SpotCurve;
  /** Of the tranche of each month of the period. */
  readonly tranches: readonly SpotCurve[];
}

/** All that a worker knows of IFRS 17. */
export interface Ifrs17Plan {
  readonly products: Readonly<Record<string, ProductPlan>>;
  /** `transition` recognises no new contract, and `first` has no close before it. */
  readonly stage: 'transition' | 'first' | 'later';
  /** The last close. */
  readonly openedAt: CivilDate;
  /** A policy that is seen for the first time is a new contract if it is dated after this. */
  readonly newSince: CivilDate;
  readonly transition?: { readonly date: CivilDate; readonly class?: ProfitabilityClass };
  readonly risk: RiskShares;
  readonly discount_risk: boolean;
  readonly curves: Readonly<Record<string, PeriodCurves>>;
  /** The bytes of KnownClasses, in base 64. */
  readonly classes: string;
}
