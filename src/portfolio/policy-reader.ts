import { PRODUCT_KINDS } from '../actuarial/products/index.js';
import { anyAboveZero } from '../actuarial/rates/rate-table.js';
import type { Assumptions, Product } from '../basis/assumptions.js';
import { allBases } from '../basis/assumptions.js';
import { addMonths, type CivilDate, toIso } from '../calendar/dates.js';
import type { Amount } from '../money/minor-units.js';
import { isCorrected } from '../rules.js';
import { basisFor, Catalogue, type Listing } from './catalogue.js';
import { Row } from './fields/row.js';
import { hasLeft, type PolicyStatus, paysNoMore } from './forms/words.js';
import type { Layout } from './layout.js';
import { Exclusion, need, Rejection } from './outcomes.js';
import { ALL_DEAD, type Currency, Policy, type ProductBasis } from './policy.js';
import { readAmountOf, readAmounts, readCount, timesCount } from './read-amounts.js';
import { readArrears } from './read-arrears.js';
import { readCashValue } from './read-cash-value.js';
import { EndReader, monthsIn } from './read-end.js';
import { KeyReader } from './read-keys.js';
import { readLives } from './read-lives.js';
import { PremiumReader } from './read-premium.js';
import { readSavings } from './read-savings.js';
import { StatusReader } from './read-status.js';
import { readTerms } from './read-terms.js';
import { type RowFields, rowFields } from './row-fields.js';

/** Turns each row into a policy, an exclusion or a rejection. */
export class PolicyReader {
  readonly row: Row;
  readonly fields: RowFields;
  damage: Rejection | undefined;
  /** Read for every row, whatever becomes of it, so that the reconciliation can add them up. */
  currency: Currency | undefined;
  sumAssured: Amount | undefined;
  /** A two-digit year puts an issue or status date at most ten years after the valuation date. */
  readonly latestDate: CivilDate;
  private readonly policy = new Policy();
  private readonly premiums: PremiumReader;
  readonly statuses: StatusReader;
  private readonly ends: EndReader | undefined;
  private readonly anyLapse: boolean;
  private readonly keys: KeyReader | undefined;
  /** The term of the row being validated, for `fits`. */
  private months = 0;

  constructor(
    private readonly assumptions: Assumptions,
    readonly layout: Layout,
    readonly valuationDate: CivilDate,
  ) {
    this.latestDate = addMonths(valuationDate, 120);
    this.row = new Row(layout);
    this.fields = rowFields(this.row, layout, new Catalogue(assumptions), valuationDate);
    this.statuses = new StatusReader(
      this.row,
      this.fields,
      valuationDate,
      this.latestDate,
      isCorrected(layout.rules, 'portfolio_reading'),
    );
    this.ends = EndReader.isNeeded(this.fields) ? new EndReader(this.fields) : undefined;
    this.premiums = new PremiumReader(this.fields, assumptions, valuationDate);
    this.anyLapse = allBases(assumptions).some((basis) => anyAboveZero(basis.lapse));
    if (assumptions.portfolioKeys.length > 0) this.keys = new KeyReader(assumptions, this.row, layout, this.fields);
    this.policy.statedAt = valuationDate;
  }

  /** Moves to the next row that is not blank. */
  next(): boolean {
    const { row, fields } = this;
    if (!row.nextFilled()) return false;
    fields.policy_id.load();
    fields.coverage.load();
    this.damage = row.damage();
    const currency = this.damage ?? fields.currency.read();
    this.currency = currency instanceof Rejection ? undefined : currency;
    const sum = this.currency && fields.sum_assured.read(this.currency);
    const count = this.currency && readCount(fields);
    this.sumAssured =
      sum === undefined || sum instanceof Rejection || typeof count !== 'number' ? undefined : timesCount(sum, count);
    return true;
  }

  /** Exclusion comes before rejection, so that a lapsed policy's bad age does not spoil a close. */
  judge(): Policy | Exclusion | Rejection {
    return this.outcome(true);
  }

  /** The row as a policy, whether or not it is in force. */
  validate(): Policy | Rejection {
    return this.outcome(false) as Policy | Rejection;
  }

  /** The same of an excluded row. What is odd in the rest of that is no concern of this close. */
  leaver(): Policy | Rejection {
    const { suspicions } = this.row;
    const known = [...suspicions];
    const policy = this.validate();
    suspicions.clear();
    for (const [suspicion, column] of known) suspicions.set(suspicion, column);
    return policy;
  }

  /** 0 if it cannot be read. */
  issueDate(): CivilDate {
    const date = this.fields.issue_date.read(this.latestDate);
    return typeof date === 'number' ? date : 0;
  }

  private outcome(excluding: boolean): Policy | Exclusion | Rejection {
    if (this.damage) return this.damage;
    const { fields, ends } = this;
    const issueDate = fields.issue_date.read(this.latestDate);
    const listing = fields.product.read();
    const issued = typeof issueDate === 'number' ? issueDate : 0;
    const product = listing instanceof Rejection ? undefined : listing.product;
    const months = ends ? ends.months(issued, product) : monthsIn(fields.term, fields.term_months);
    const status = this.statuses.read(issued, product, months);
    const exclusion = excluding ? this.exclusion(status, issued, product, months) : undefined;
    if (exclusion?.code !== 'died' || !product?.guaranteed_years) {
      return exclusion ?? this.policyFrom(status, issueDate, listing, months);
    }
    const annuity = this.policyFrom(status, issueDate, listing, months);
    return annuity instanceof Rejection ? annuity : (this.stillGuaranteed(annuity) ?? exclusion);
  }

  /** A dead annuitant's guaranteed payments are still owed, if they had begun. */
  private stillGuaranteed(policy: Policy): Policy | Rejection | undefined {
    const { issueDate, deferment, productBasis } = policy;
    const [start, end] = [0, productBasis.product.guaranteed_years ?? 0].map((years) =>
      addMonths(issueDate, 12 * (deferment + years)),
    );
    if (this.valuationDate < start || this.valuationDate >= end) return undefined;
    if (deferment > 0 && this.statuses.date === 0)
      return this.fields.status_date.missing('The date of death decides whether the guarantee had begun.');
    if (deferment > 0 && this.statuses.date < start) return undefined;
    policy.deaths = ALL_DEAD;
    return policy;
  }

  private exclusion(
    status: PolicyStatus | Rejection,
    issueDate: CivilDate,
    product: Product | undefined,
    months: number | Rejection,
  ): Exclusion | undefined {
    const { valuationDate } = this;
    if (hasLeft(status)) return this.statuses.exclusionFor(status);
    if (issueDate === 0) return undefined;
    if (issueDate > valuationDate) {
      if (issueDate > valuationDate + 10_000) this.row.suspect('issued_much_later', 'issue_date');
      return new Exclusion('not_yet_issued', `It was issued on ${toIso(issueDate)}, after the valuation date.`);
    }
    const earlyEnd = this.ends?.checkedEnd();
    if (typeof months !== 'number' || months <= 0) return undefined;
    if (!earlyEnd && issueDate + ((months / 12) | 0) * 10_000 > valuationDate + 1) return undefined;
    // Cover for life never ends: a term on it is a fault in the row, not a reason to drop the policy.
    if (product && (PRODUCT_KINDS[product.benefit].term === 'never' || product.renewable)) return undefined;
    const end = earlyEnd || addMonths(issueDate, months);
    if (end > valuationDate) return undefined;
    if (typeof status === 'string') this.statuses.checkEnded(end, product);
    return new Exclusion('term_ended', `Its term ended on ${toIso(end)}.`, end);
  }

  private policyFrom(
    status: PolicyStatus | Rejection,
    issueDate: CivilDate | Rejection,
    listing: Listing | Rejection,
    months: number | Rejection,
  ): Policy | Rejection {
    try {
      return this.validated(need(status), need(issueDate), need(listing), need(months));
    } catch (problem) {
      if (problem instanceof Rejection) return problem;
      throw problem;
    }
  }

  private validated(status: PolicyStatus, issueDate: CivilDate, listing: Listing, months: number): Policy {
    const { fields, policy } = this;
    if (fields.policy_id.start === fields.policy_id.end) throw fields.policy_id.missing('Give the policy its number.');
    need(fields.policy_id.problem ?? fields.coverage.problem);
    if (issueDate === 0) throw fields.issue_date.missing('Give the date that the cover began.');
    // A rule's `when` may ask for these, but a row with no basis is told so first.
    const currency = this.currency ?? fields.currency.read();
    if (!(currency instanceof Rejection)) policy.currency = currency;
    policy.issueDate = issueDate;
    policy.paidUp = paysNoMore(status);
    policy.waived = status === 'waiver';
    this.months = months;
    policy.productBasis = need(basisFor(listing, issueDate, this.fits));
    need(currency);
    policy.count = need(readCount(fields));
    const known = this.sumAssured;
    const sum = typeof known === 'number' && known >= 0 ? known : need(readAmountOf(fields.sum_assured, policy));
    if (sum === undefined) throw fields.sum_assured.missing('Give the amount that the policy pays.');
    policy.sumAssured = sum;
    readLives(policy, fields, this.row, this.valuationDate);
    readTerms(policy, fields, this.row, months);
    if (policy.months === 0) this.ends?.checkLifelong(policy);
    else if (this.ends && listing.product.renewable) this.ends.checkRenewable(policy, this.valuationDate);
    if (this.statuses.toCome === 'paid_up' && !fields.previous_status.isFilled())
      fields.status_date.suspect('paid_up_later');
    this.premiums.read(policy);
    readAmounts(policy, fields);
    readSavings(policy, fields, this.assumptions, hasLeft(status));
    if (!fields.paid_to_date.absent) readArrears(policy, fields, this.valuationDate, this.assumptions.graceDays);
    this.keys?.read(policy);
    readCashValue(policy, fields, this.row, this.valuationDate, this.anyLapse);
    return policy;
  }

  private readonly fits = (candidate: ProductBasis): boolean => {
    const { policy, fields, row } = this;
    need(this.currency ?? fields.currency.read());
    policy.productBasis = candidate;
    if (candidate.whenNeedsContract) {
      // The ages are those of the candidate's age_basis.
      readLives(policy, fields, row, this.valuationDate);
      readTerms(policy, fields, row, this.months);
    }
    return this.keys?.meetsAll(candidate.when ?? [], policy) ?? true;
  };
}
