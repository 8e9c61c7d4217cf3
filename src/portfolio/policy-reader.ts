import { BENEFITS } from '../actuarial/benefits.js';
import type { AgeBasis } from '../actuarial/mortality-table.js';
import type { Assumptions } from '../basis/assumptions.js';
import { addMonths, type CivilDate, toIso } from '../calendar/dates.js';
import { ageAt } from '../calendar/policy-time.js';
import type { Amount } from '../money/minor-units.js';
import { basisFor, Catalogue, type Listing } from './catalogue.js';
import type { DateField } from './fields/date-field.js';
import { BLANK, type WholeField } from './fields/number-fields.js';
import { Row } from './fields/row.js';
import { type PolicyStatus, SINGLE } from './forms/words.js';
import type { Layout } from './layout.js';
import { Exclusion, Rejection } from './outcomes.js';
import type { Currency, Policy } from './policy.js';
import { type RowFields, rowFields } from './row-fields.js';

/** Unwinds to `policyFrom`, which hands the rejection on as a value. */
function need<Value>(value: Value | Rejection): Value {
  if (value instanceof Rejection) throw value;
  return value;
}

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
  private readonly policy = {} as Policy;

  constructor(
    assumptions: Assumptions,
    readonly layout: Layout,
    private readonly valuationDate: CivilDate,
  ) {
    this.latestDate = addMonths(valuationDate, 120);
    this.row = new Row(layout);
    this.fields = rowFields(this.row, layout, new Catalogue(assumptions));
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
    this.sumAssured = sum instanceof Rejection ? undefined : sum;
    return true;
  }

  /** Exclusion comes before rejection, so that a lapsed policy's bad age does not spoil a close. */
  judge(): Policy | Exclusion | Rejection {
    if (this.damage) return this.damage;
    const { fields } = this;
    const status = this.currentStatus();
    const issueDate = fields.issue_date.read(this.latestDate);
    const listing = fields.product.read();
    const term = fields.term.read();
    const exclusion = this.exclusion(status, issueDate, listing, term);
    return exclusion ?? this.policyFrom(status, issueDate, listing, term);
  }

  /** The row as a policy, whether or not it is in force. */
  validate(): Policy | Rejection {
    const { issue_date, product, term } = this.fields;
    return (
      this.damage ??
      this.policyFrom(this.currentStatus(), issue_date.read(this.latestDate), product.read(), term.read())
    );
  }

  private policyFrom(
    status: PolicyStatus | Rejection,
    issueDate: CivilDate | Rejection,
    listing: Listing | Rejection,
    term: number | Rejection,
  ): Policy | Rejection {
    try {
      return this.validated(need(status), need(issueDate), need(listing), need(term));
    } catch (problem) {
      if (problem instanceof Rejection) return problem;
      throw problem;
    }
  }

  /** A status dated after the valuation date has not happened yet. */
  private currentStatus(): PolicyStatus | Rejection {
    const { fields } = this;
    const status = fields.status.read();
    const date = fields.status_date.read(this.latestDate);
    if (typeof date === 'number' && date <= this.valuationDate) return status;
    const previous = fields.previous_status.read();
    return date instanceof Rejection && previous !== status ? date : previous;
  }

  private exclusion(
    status: PolicyStatus | Rejection,
    issueDate: CivilDate | Rejection,
    listing: Listing | Rejection,
    term: number | Rejection,
  ): Exclusion | undefined {
    if (typeof status === 'string' && status !== 'in_force' && status !== 'paid_up') {
      return new Exclusion(status, `Its status is ${status}.`);
    }
    if (typeof issueDate !== 'number' || issueDate === 0) return undefined;
    if (issueDate > this.valuationDate) {
      if (issueDate > this.valuationDate + 10_000) this.row.suspect('issued_much_later', 'issue_date');
      return new Exclusion('not_yet_issued', `It was issued on ${toIso(issueDate)}, after the valuation date.`);
    }
    if (typeof term !== 'number' || term <= 0 || issueDate + term * 10_000 > this.valuationDate + 1) return undefined;
    // Cover for life never ends: a term on it is a fault in the row, not a reason to drop the policy.
    if (!(listing instanceof Rejection) && BENEFITS[listing.product.benefit].forLife) return undefined;
    const end = addMonths(issueDate, 12 * term);
    return end <= this.valuationDate ? new Exclusion('term_ended', `Its term ended on ${toIso(end)}.`) : undefined;
  }

  private validated(status: PolicyStatus, issueDate: CivilDate, listing: Listing, term: number): Policy {
    const { fields, policy } = this;
    if (fields.policy_id.start === fields.policy_id.end) throw fields.policy_id.missing('Give the policy its number.');
    need(fields.policy_id.problem ?? fields.coverage.problem);
    if (issueDate === 0) throw fields.issue_date.missing('Give the date that the cover began.');
    policy.on = need(basisFor(listing, issueDate));
    policy.currency = this.currency ?? need(fields.currency.read());
    policy.issueDate = issueDate;
    policy.sumAssured = this.validSum(policy.currency);
    policy.paidUp = status === 'paid_up';

    const ageBasis = policy.on.basis.age_basis;
    const twoLives = listing.product.lives !== 'single';
    policy.sex = need(fields.sex.read());
    policy.issueAge = this.issueAge(fields.issue_age, fields.birth_date, issueDate, ageBasis);
    policy.sex2 = twoLives ? need(fields.sex2.read()) : 'M';
    policy.issueAge2 = twoLives ? this.issueAge(fields.issue_age2, fields.birth_date2, issueDate, ageBasis) : 0;
    this.readTerms(listing, term);
    return policy;
  }

  private validSum(currency: Currency): Amount {
    const field = this.fields.sum_assured;
    const sum = this.sumAssured ?? need(field.read(currency));
    if (sum === undefined) throw field.missing('Give the amount that the policy pays.');
    if (typeof sum === 'number' ? sum < 0 : sum.isNegative()) {
      throw field.reject('negative_amount', 'A sum assured cannot be negative. Give the amount that the policy pays.');
    }
    return sum;
  }

  private readTerms({ product }: Listing, term: number): void {
    const { fields, policy } = this;
    const { forLife } = BENEFITS[product.benefit];
    if (forLife && term !== BLANK) {
      throw fields.term.reject(
        'term_on_whole_life',
        `${product.name} is cover for life. Leave the term blank, or map it to '' under portfolio.values.term.`,
      );
    }
    if (!forLife && term === BLANK)
      throw fields.term.missing(`Give the years of cover of this ${product.name} policy.`);
    if (term === 0) throw fields.term.reject('invalid_number', 'The term must be at least one year.');

    const frequency = need(fields.frequency.read());
    const premiumTerm = need(fields.premium_term.read());
    if (premiumTerm === 0 && frequency !== SINGLE) {
      const reason = 'The premium term must be at least one year. Leave it blank for the whole term.';
      throw fields.premium_term.reject('invalid_number', reason);
    }
    if (frequency === SINGLE && premiumTerm > 1) {
      const reason = 'A single premium is paid once. Leave the premium term blank, or give the real frequency.';
      throw fields.premium_term.reject('single_premium_term', reason);
    }
    if (!forLife && premiumTerm > term) {
      const reason = `Premiums cannot outlast the term of ${term} years. Shorten the premium term, or mend the term.`;
      throw fields.premium_term.reject('premium_term_over_term', reason);
    }
    policy.term = forLife ? 0 : term;
    policy.premiumTerm = frequency === SINGLE ? 1 : Math.max(premiumTerm, 0);
    policy.frequency = frequency;
  }

  /** A stated age wins over a birth date. A birth date is never after the issue date. */
  private issueAge(ageField: WholeField, birthField: DateField, issueDate: CivilDate, basis: AgeBasis): number {
    const age = need(ageField.read());
    const birth = birthField.read(issueDate);
    if (age !== BLANK) {
      // Every age basis gives the age last birthday, or one more.
      const excess = typeof birth === 'number' && birth !== 0 ? age - ageAt(birth, issueDate, 'last_birthday') : 0;
      if (excess !== 0 && excess !== 1) this.row.suspect('age_contradicts_birth', ageField.column);
      return age;
    }
    const birthDate = need(birth);
    if (birthDate === 0) throw ageField.missing(`Give it, or ${birthField.column}.`);
    if (birthDate > issueDate) {
      throw birthField.reject('invalid_date', `The birth date is after the issue date, ${toIso(issueDate)}. Mend one.`);
    }
    return ageAt(birthDate, issueDate, basis);
  }
}
