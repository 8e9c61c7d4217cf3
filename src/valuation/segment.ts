import { needsOf } from '../basis/approaches.js';
import { type Assumptions, type Basis, named } from '../basis/assumptions.js';
import { whyUnsuitable } from '../basis/suitability.js';
import { addMonths, type CivilDate, yearOf } from '../calendar/dates.js';
import { csvText } from '../files/text/csv-writer.js';
import type { Minor } from '../money/minor-units.js';
import type { Total } from '../money/total.js';
import type { Policy } from '../portfolio/policy.js';
import { CashFlowTotals } from './cash-flow-totals.js';
import type { Spread } from './outliers.js';
import { type LineOf, PREMIUM_CLASSES, type PremiumClass, type SegmentKey, type Tables, type Tally } from './tally.js';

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
  readonly cashFlows: CashFlowTotals | undefined;
  readonly adequacy: SideBasis | undefined;
  /** `variant` is undefined where a sensitivity leaves this basis as it is. */
  readonly sensitivities: readonly { readonly variant: SideBasis | undefined; readonly reserve: Total }[];
  private readonly key: SegmentKey;
  private readonly tables: Tables;
  /** These two go by the years from the issue year to the valuation year. */
  private readonly reserves: (LineOf<'reserves'> | undefined)[] = [];
  private readonly extras: (LineOf<'extras'> | undefined)[] = [];
  private readonly runOff: (LineOf<'runOff'> | undefined)[] = [];
  private readonly classes: (LineOf<'classes'> | undefined)[] = [];

  constructor(
    { productBasis: { product, basis }, currency }: Policy,
    assumptions: Assumptions,
    { tables, outliers }: Tally,
    private readonly valuationDate: CivilDate,
  ) {
    const side = (other: Basis, label: string): SideBasis => ({
      basis: other,
      label,
      unsuitable: whyUnsuitable(product, other) !== undefined,
    });
    this.tables = tables;
    this.key = { currency: currency.code, product: product.name, basis: basis.name };
    this.labels = Buffer.from([product.name, basis.name, currency.code].map(csvText).join(','));
    this.spread = outliers.spread(product.name, currency.code);
    this.cashFlows = needsOf(basis.method).projects ? new CashFlowTotals(tables, currency.code) : undefined;
    const test = basis.adequacy_test;
    this.adequacy =
      test === undefined ? undefined : side(named(assumptions.bases, test), `the adequacy test on ${test}`);
    this.sensitivities = assumptions.sensitivities.map(({ name, bases }, place) => ({
      variant: Object.hasOwn(bases, basis.name) ? side(bases[basis.name], `the sensitivity ${name}`) : undefined,
      reserve: tables.sensitivities.line({ ...this.key, place }).reserve,
    }));
  }

  reservesFor({ issueDate }: Policy): LineOf<'reserves'> {
    const age = yearOf(this.valuationDate) - yearOf(issueDate);
    this.reserves[age] ??= this.tables.reserves.line({ ...this.key, issue_year: yearOf(issueDate) });
    return this.reserves[age];
  }

  extrasFor({ issueDate }: Policy): LineOf<'extras'> {
    const age = yearOf(this.valuationDate) - yearOf(issueDate);
    this.extras[age] ??= this.tables.extras.line({ ...this.key, issue_year: yearOf(issueDate) });
    return this.extras[age];
  }

  runOffAfter(years: number): LineOf<'runOff'> {
    this.runOff[years] ??= this.tables.runOff.line({ ...this.key, place: years });
    return this.runOff[years];
  }

  classify(policy: Policy, duration: number, sum: Minor, reserve: Minor): void {
    const premiums = premiumClassOf(policy, duration);
    const place = PREMIUM_CLASSES.indexOf(premiums);
    this.classes[place] ??= this.tables.classes.line({ ...this.key, premiums });
    const totals = this.classes[place];
    totals.policies.add(1);
    totals.sum_assured.add(sum);
    totals.reserve.add(reserve);
    const { issueDate, months } = policy;
    const near = months > 0 && policy.term - duration <= 2;
    const soon =
      near && addMonths(issueDate, policy.renewedAfter(this.valuationDate) + months - 12) <= this.valuationDate;
    if (soon) totals.maturing_within_year.add(reserve);
  }
}

/** A policy whose premium term has run out counts as paid up. */
function premiumClassOf(
  { frequency, premiumTerm, term, paidUp, productBasis }: Policy,
  duration: number,
): PremiumClass {
  if (frequency === 0 || (frequency === 1 && premiumTerm === 1 && term !== 1)) return 'single';
  return paidUp || (premiumTerm > 0 && duration >= premiumTerm && !productBasis.product.renewable)
    ? 'paid_up'
    : 'regular';
}
