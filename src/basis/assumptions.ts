import type { BenefitName } from '../actuarial/benefits.js';
import type { InterimName } from '../actuarial/interim.js';
import type { LivesName } from '../actuarial/lives.js';
import type { MethodName } from '../actuarial/methods/index.js';
import type { MethodOptions } from '../actuarial/methods/method.js';
import type { AgeBasis, MortalityTable } from '../actuarial/mortality-table.js';
import type { Conventions } from '../actuarial/present-values.js';
import type { CivilDate } from '../calendar/dates.js';
import type { Decimals } from '../money/money.js';

// Validated, with defaults filled in, and plain JSON: this is what travels to the workers with a run.

export interface Basis extends Conventions, MethodOptions {
  readonly name: string;
  /** A key of `Assumptions.tables`. */
  readonly table: string;
  readonly method: MethodName;
  readonly interim: InterimName;
  readonly floor: 'zero' | 'none';
  readonly age_basis: AgeBasis;
  /** These two are already applied to the table that `table` names. */
  readonly mortality_multiplier?: number;
  readonly age_shift?: number;
}

/** The first rule that a policy's issue date meets gives its basis. */
export interface BasisRule {
  readonly issuedFrom?: CivilDate;
  readonly issuedBefore?: CivilDate;
  readonly use: string;
}

export interface Product {
  readonly name: string;
  readonly benefit: BenefitName;
  readonly lives: LivesName;
  readonly basis: readonly BasisRule[];
}

export interface Assumptions {
  /** Of policies that name none. */
  readonly currency?: string;
  readonly decimals: Decimals;
  readonly bases: readonly Basis[];
  readonly products: readonly Product[];
  readonly tables: Readonly<Record<string, MortalityTable>>;
}
