import type { InterimName } from '../actuarial/interim.js';
import type { LivesName } from '../actuarial/lives.js';
import type { MethodOptions } from '../actuarial/methods/method.js';
import type { MortalityTable } from '../actuarial/mortality-table.js';
import type { Conventions } from '../actuarial/present-values.js';
import type { Design } from '../actuarial/products/index.js';
import type { Expenses } from '../actuarial/projection/assumptions.js';
import type { SpotCurve } from '../actuarial/projection/discounting.js';
import type { Condition, RateKey, RateTable } from '../actuarial/rates/rate-table.js';
import type { CivilDate } from '../calendar/dates.js';
import type { AgeBasis } from '../calendar/policy-time.js';
import type { Decimals } from '../money/money.js';
import { type Method, needsOf } from './approaches.js';
import type { CurveSettings } from './table-schema.js';

// Validated, with defaults filled in, and plain JSON: this is what travels to the workers with a run.

export const STATUTORY_ITEMS = [
  'cash_value_floor',
  'cost_of_insurance_floor',
  'deficiency_reserve',
  'unearned_premium',
  'deferred_premium_asset',
] as const;

export interface Margins {
  readonly mortality?: number;
  readonly morbidity?: number;
  readonly lapse?: number;
  readonly expenses?: number;
  readonly interest?: number;
}

export interface Basis extends Conventions, MethodOptions, Readonly<Record<(typeof STATUTORY_ITEMS)[number], boolean>> {
  readonly name: string;
  /** Those of its assumptions, so that a basis alone says how a policy is valued. */
  readonly rules: number;
  /** A key of `Assumptions.tables`; empty under unearned premium. */
  readonly table: string;
  readonly method: Method;
  readonly interim: InterimName;
  readonly floor: 'zero' | 'none' | 'product';
  readonly age_basis: AgeBasis;
  /** These two are already applied to the table that `table` names, unless the multiplier is in `multipliers` too. */
  readonly mortality_multiplier?: RateTable;
  readonly age_shift?: number;
  /** Each policy's q is multiplied by these, and by (1 − rate)^max(0, Y − from) in calendar year Y. */
  readonly multipliers?: RateTable;
  readonly improvement?: { readonly rate: RateTable; readonly from: number };
  /** A sensitivity's or a margin's further multiple of the table. */
  readonly mortalityScale?: number;
  /** Likewise of its products' `incidence` and `claim_rates`. */
  readonly morbidityScale?: number;
  /** In place of `interest`. The file is read once the period is known, and `interest` is then added to each rate. */
  readonly curveFile?: string;
  /** How to read that file, where the configuration says. */
  readonly curveSettings?: CurveSettings;
  readonly curve?: SpotCurve;
  /** `currency` is present if any expense is an amount of money that no file gives by currency. */
  readonly expenses?: Expenses & { readonly currency?: string };
  readonly lapse?: RateTable;
  readonly commission?: RateTable;
  readonly claims_inflation?: number;
  readonly fund_growth?: RateTable;
  readonly premiums_received?: RateTable;
  readonly margins?: Margins;
  /** Under unearned premium: the claims and expenses to come, as shares of that premium. */
  readonly unexpired_risk?: { readonly claims_ratio: number; readonly expense_ratio: number };
  /** The gross premium basis that this one is tested against. */
  readonly adequacy_test?: string;
}

export function shiftedInterest({ interest, curve }: Basis, shift: number): Pick<Basis, 'interest' | 'curve'> {
  return { interest: interest + shift, curve: curve?.map(([years, rate]) => [years, rate + shift]) };
}

/** One entry of a rule's `when`. */
export interface Requirement {
  readonly key: string;
  readonly written: readonly string[];
  readonly anyOf: readonly Condition[];
}

/** A key that some rate file or basis rule takes from the portfolio. */
export interface PortfolioKey extends RateKey {
  /** The first file or rule that has it. */
  readonly usedBy: string;
  /** The words that the conditions name, and whether any names a number. */
  readonly words: readonly string[];
  readonly numeric: boolean;
  /** The words of each file, or of one product's rules. */
  readonly wordsBy: Readonly<Record<string, readonly string[]>>;
}

/** The first rule that a policy meets gives its basis. */
export interface BasisRule {
  readonly issuedFrom?: CivilDate;
  readonly issuedBefore?: CivilDate;
  readonly when?: readonly Requirement[];
  readonly use: string;
}

export const LINES = [
  'term',
  'endowment',
  'whole_life',
  'accident',
  'health',
  'other',
  'annuity',
  'unit_linked',
] as const;

export interface Product extends Design {
  readonly name: string;
  readonly lives: LivesName;
  readonly basis: readonly BasisRule[];
  /** Its line of business in the regulator's packs. */
  readonly line: (typeof LINES)[number];
  /** Present if its fee or retention is an amount of money that no file gives by currency. */
  readonly currency?: string;
  /** The net premium basis of a `share_of_reserve`. It is part of the contract, so no margin or sensitivity changes it. */
  readonly surrenderBasis?: Basis;
  readonly ifrs17_basis?: string;
}

/** The bases that a sensitivity changes, by the name of the one that each replaces. */
export interface Sensitivity {
  readonly name: string;
  /** Its settings, as written. */
  readonly changes: string;
  readonly bases: Readonly<Record<string, Basis>>;
}

export interface Assumptions {
  /** Which corrections apply: see src/rules.ts. */
  readonly rules: number;
  /** What loading the tables and curves showed that is worth a look. */
  readonly warnings: readonly string[];
  /** Of policies that name none. */
  readonly currency?: string;
  readonly decimals: Decimals;
  readonly bases: readonly Basis[];
  readonly products: readonly Product[];
  readonly tables: Readonly<Record<string, MortalityTable>>;
  readonly sensitivities: readonly Sensitivity[];
  /** The headings that totals are also wanted by. */
  readonly groupBy: readonly string[];
  readonly runOff: boolean;
  /** Read once the period is known. A key is a fund's name, trimmed and in lower case; a price is a plain decimal. */
  readonly fundPrices?: {
    readonly file: string;
    readonly period: string;
    readonly prices: Readonly<Record<string, string>>;
    /** The currency or its sign, of the prices that state one. */
    readonly signs?: Readonly<Record<string, string>>;
  };
  readonly portfolioKeys: readonly PortfolioKey[];
  /** Columns of rate files that were taken for unused figures, each with its file. A portfolio must not have them. */
  readonly unusedColumns: Readonly<Record<string, string>>;
  /** A run warns of premiums that are overdue for longer. */
  readonly graceDays: number;
  /** The close also measures IFRS 17, so each policy has a group. */
  readonly ifrs17?: true;
}

export function named<Item extends { readonly name: string }>(items: readonly Item[], name: string): Item {
  return items.find((item) => item.name === name) as Item;
}

export function usesPremium({ method, deficiency_reserve }: Basis): boolean {
  return needsOf(method).usesPremium || deficiency_reserve;
}

export function hasStatutoryItems(basis: Basis): boolean {
  return (
    basis.cash_value_floor ||
    basis.cost_of_insurance_floor ||
    basis.deficiency_reserve ||
    basis.unearned_premium ||
    basis.deferred_premium_asset
  );
}

/** The bases as stated, and as each sensitivity changes them. */
export function allBases({ bases, sensitivities }: Assumptions): Basis[] {
  return [...bases, ...sensitivities.flatMap((each) => Object.values(each.bases))];
}
