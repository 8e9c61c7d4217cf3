import { type CashFlows, FLOW_SIZE, MOST_YEARS, noCashFlows } from '../actuarial/projection/cash-flows.js';
import { type Assumptions, type Basis, named } from '../basis/assumptions.js';
import { whyUnsuitable } from '../basis/suitability.js';
import { addMonths, type CivilDate, yearOf } from '../calendar/dates.js';
import { csvText } from '../files/text/csv-writer.js';
import type { Minor } from '../money/minor-units.js';
import type { Sums } from '../money/sums.js';
import type { Policy } from '../portfolio/policy.js';
import type { Spread } from './outliers.js';
import type { Tally } from './tally.js';

export const PREMIUM_CLASSES = ['single', 'paid_up', 'regular'] as const;

/** A basis that the same policies are also valued on. It is unsuitable if it has no meaning for their product. */
export interface SideBasis {
  readonly basis: Basis;
  readonly unsuitable: boolean;
  readonly label: string;
}

/** A chunk's totals for one product, basis and currency, and what those policies share. */
export class Segment {
  /** Product, basis and currency, as CSV. */
  readonly labels: Uint8Array;
  readonly spread: Spread;
  readonly cashFlows: CashFlows | undefined;
  readonly adequacy: SideBasis | undefined;
  /** Undefined where a sensitivity leaves this basis as it is. */
  readonly variants: readonly (SideBasis | undefined)[];
  readonly sensitivities: Sums | undefined;
  readonly runOff: Sums | undefined;
  private readonly key: readonly string[];
  private readonly byIssueYear: (Sums | undefined)[] = [];
  private readonly byClass: (Sums | undefined)[] = [];

  constructor(
    { productBasis: { product, basis }, currency }: Policy,
    assumptions: Assumptions,
    private readonly tally: Tally,
    private readonly measures: number,
    private readonly valuationDate: CivilDate,
  ) {
    const side = (other: Basis, label: string): SideBasis => ({
      basis: other,
      label,
      unsuitable: whyUnsuitable(product, other) !== undefined,
    });
    this.key = [currency.code, product.name, basis.name];
    this.labels = Buffer.from([product.name, basis.name, currency.code].map(csvText).join(','));
    this.spread = tally.outliers.spread(product.name, currency.code);
    this.cashFlows = basis.method === 'gross_premium' ? noCashFlows() : undefined;
    const test = basis.adequacy_test;
    this.adequacy =
      test === undefined ? undefined : side(named(assumptions.bases, test), `the adequacy test on ${test}`);
    this.variants = assumptions.sensitivities.map(({ name, bases }) =>
      Object.hasOwn(bases, basis.name) ? side(bases[basis.name], `the sensitivity ${name}`) : undefined,
    );
    this.sensitivities =
      this.variants.length > 0 ? tally.ledgers.sensitivities.line(this.key, this.variants.length) : undefined;
    this.runOff = assumptions.runOff ? tally.ledgers.runOff.line(this.key, MOST_YEARS) : undefined;
  }

  sumsFor({ issueDate }: Policy): Sums {
    const age = yearOf(this.valuationDate) - yearOf(issueDate);
    this.byIssueYear[age] ??= this.tally.ledgers.reserves.line([...this.key, yearOf(issueDate)], this.measures);
    return this.byIssueYear[age];
  }

  /** A policy whose premium term has run out counts as paid up. */
  classify(policy: Policy, duration: number, sum: Minor, reserve: Minor): void {
    const { issueDate, months, premiumTerm, frequency } = policy;
    const single = frequency === 0 || (frequency === 1 && premiumTerm === 1 && policy.term !== 1);
    const index = single ? 0 : policy.paidUp || (premiumTerm > 0 && duration >= premiumTerm) ? 1 : 2;
    this.byClass[index] ??= this.tally.ledgers.classes.line([...this.key, PREMIUM_CLASSES[index]], 4);
    const sums = this.byClass[index];
    sums.add(0, 1);
    sums.add(1, sum);
    sums.add(2, reserve);
    const soon = months > 0 && policy.term - duration <= 2 && addMonths(issueDate, months - 12) <= this.valuationDate;
    if (soon) sums.add(3, reserve);
  }

  finish(): void {
    if (!this.cashFlows) return;
    const line = this.tally.ledgers.cashFlows.line([this.key[0], this.key[2]], FLOW_SIZE);
    for (const [index, amount] of this.cashFlows.entries()) line.add(index, Math.round(amount));
  }
}
