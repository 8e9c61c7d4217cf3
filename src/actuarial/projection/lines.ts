import type { RollForward } from '../roll-forward.js';

/** The columns of a run's cash flows, as summary.json names them. */
export const FLOW_COLUMNS = ['premiums', 'claims', 'survival_benefits', 'surrenders', 'expenses'] as const;
export type FlowColumn = (typeof FLOW_COLUMNS)[number];

/** At the month's start, when the claim for a death in the month is paid, or at the month's end. */
export const TIMINGS = ['start', 'claim', 'end'] as const;
export type Timing = (typeof TIMINGS)[number];

export interface Line {
  readonly label: string;
  readonly paid: Timing;
  readonly column: FlowColumn;
  /** Where the movement shows it. */
  readonly movement: keyof RollForward;
  /** Only a policy with this part has the line. */
  readonly needs?: 'fund' | 'morbidity';
}

/** The cash flow lines of a projection, in the order of the month's steps. Outgo is positive. */
export const CASH_FLOW_LINES = {
  premiums: { label: 'Premiums', paid: 'start', column: 'premiums', movement: 'premiums' },
  fund_charges: { label: 'Fund charges', paid: 'start', column: 'premiums', movement: 'premiums', needs: 'fund' },
  commission: { label: 'Commission', paid: 'start', column: 'expenses', movement: 'expenses' },
  expenses: { label: 'Expenses', paid: 'start', column: 'expenses', movement: 'expenses' },
  annuities: { label: 'Annuity in advance', paid: 'start', column: 'survival_benefits', movement: 'payments' },
  death_claims: { label: 'Death claims', paid: 'claim', column: 'claims', movement: 'cost' },
  claim_expenses: { label: 'Claim expenses', paid: 'claim', column: 'expenses', movement: 'cost' },
  health_claims: {
    label: 'Diagnoses and claim costs',
    paid: 'end',
    column: 'claims',
    movement: 'cost',
    needs: 'morbidity',
  },
  diagnosis_expenses: {
    label: 'Expenses of diagnoses',
    paid: 'end',
    column: 'expenses',
    movement: 'cost',
    needs: 'morbidity',
  },
  survival_benefits: { label: 'Survival benefits', paid: 'end', column: 'survival_benefits', movement: 'payments' },
  surrenders: { label: 'Surrenders', paid: 'end', column: 'surrenders', movement: 'lapses' },
} as const satisfies Record<string, Line>;

export type LineName = keyof typeof CASH_FLOW_LINES;
export const LINE_NAMES = Object.keys(CASH_FLOW_LINES) as LineName[];

/** The lines that a policy can have. */
export function linesOf(policy: Record<NonNullable<Line['needs']>, unknown>): LineName[] {
  return LINE_NAMES.filter((name) => {
    const { needs }: Line = CASH_FLOW_LINES[name];
    return needs === undefined || policy[needs] !== undefined;
  });
}

// What follows writes out the sums that the table implies, since a close takes each some 300 times a policy.
// test/actuarial/projection.test.ts holds them to the table. A line starts as NaN, so one left unfilled stops the run.

/** One policy month of a projection: what is expected of each line, for a policy in force when the projection starts. */
export class ProjectedMonth implements Record<LineName, number> {
  /** The share in force as the month begins. */
  inForce = Number.NaN;
  /** With a treaty, a fund or IFRS 17: the share that dies in it, and what the company pays on each death before any refund. */
  deaths = Number.NaN;
  deathBenefit = Number.NaN;
  /** Many months begin or end with no payment. Their lines of that timing are then not filled in, and count as zero. */
  paysAtStart = false;
  paysAtEnd = false;

  premiums = Number.NaN;
  fund_charges = Number.NaN;
  commission = Number.NaN;
  expenses = Number.NaN;
  annuities = Number.NaN;
  death_claims = Number.NaN;
  claim_expenses = Number.NaN;
  health_claims = Number.NaN;
  diagnosis_expenses = Number.NaN;
  survival_benefits = Number.NaN;
  surrenders = Number.NaN;

  amount(name: LineName): number {
    const { paid } = CASH_FLOW_LINES[name];
    return paid === 'claim' || (paid === 'start' ? this.paysAtStart : this.paysAtEnd) ? this[name] : 0;
  }

  /** Of all its lines, at the discount factors of the three timings. */
  valueAt(start: number, claim: number, end: number): number {
    return (
      (this.paysAtStart ? this.atStart * start : 0) + this.onDeath * claim + (this.paysAtEnd ? this.atEnd * end : 0)
    );
  }

  get income(): number {
    return this.premiums + this.fund_charges;
  }

  get atStart(): number {
    return this.premiums + this.fund_charges + this.commission + this.expenses + this.annuities;
  }

  get onDeath(): number {
    return this.death_claims + this.claim_expenses;
  }

  get atEnd(): number {
    return this.health_claims + this.diagnosis_expenses + this.survival_benefits + this.surrenders;
  }
}

/** Some months' lines by column, and their present value. Each method adds a share of the lines of one timing. */
export class ColumnSums implements Record<FlowColumn, number> {
  premiums = 0;
  claims = 0;
  survival_benefits = 0;
  surrenders = 0;
  expenses = 0;
  present_value = 0;

  addStart(month: ProjectedMonth, share: number): void {
    this.premiums += share * month.income;
    this.expenses += share * (month.commission + month.expenses);
    this.survival_benefits += share * month.annuities;
  }

  addClaims(month: ProjectedMonth, share: number): void {
    this.claims += share * month.death_claims;
    this.expenses += share * month.claim_expenses;
  }

  addEnd(month: ProjectedMonth, share: number): void {
    this.claims += share * month.health_claims;
    this.expenses += share * month.diagnosis_expenses;
    this.survival_benefits += share * month.survival_benefits;
    this.surrenders += share * month.surrenders;
  }

  add(other: ColumnSums, share: number): void {
    this.premiums += share * other.premiums;
    this.claims += share * other.claims;
    this.survival_benefits += share * other.survival_benefits;
    this.surrenders += share * other.surrenders;
    this.expenses += share * other.expenses;
    this.present_value += share * other.present_value;
  }

  clear(): void {
    this.premiums = this.claims = this.survival_benefits = this.surrenders = this.expenses = this.present_value = 0;
  }
}
