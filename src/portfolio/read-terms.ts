import { isDecreasing, isShortTerm } from '../actuarial/products/index.js';
import { isCorrected } from '../rules.js';
import { BLANK } from './fields/number-fields.js';
import type { Row } from './fields/row.js';
import { SINGLE } from './forms/words.js';
import { need } from './outcomes.js';
import type { Policy } from './policy.js';
import { latestEnd, monthsIn } from './read-end.js';
import type { RowFields } from './row-fields.js';

function readAnnuity(policy: Policy, fields: RowFields, premiumMonths: number): void {
  const { deferment_years = 0, guaranteed_years = 0 } = policy.productBasis.product;
  const stated = need(fields.deferment.read());
  const deferment = stated === BLANK ? deferment_years : stated;
  if (policy.months % 12 !== 0)
    throw fields.term_months.reject('not_supported', "An annuity's term must be whole years.");
  if (policy.months > 0 && policy.months < 12 * (deferment + Math.max(1, guaranteed_years))) {
    throw fields.term.reject(
      'invalid_number',
      'The term counts from issue, so it must outlast the deferment and the guarantee.',
    );
  }
  if (deferment === 0 && policy.frequency > 1) {
    const reason = 'An immediate annuity has a single premium. How often it pays is payments_a_year, on its product.';
    throw fields.frequency.reject('not_supported', reason);
  }
  if (premiumMonths > 12 * Math.max(1, deferment)) {
    throw fields.premium_term.reject(
      'premium_term_over_term',
      `Premiums must end when the annuity starts, after ${deferment} years.`,
    );
  }
  policy.deferment = deferment;
  if (deferment === 0) policy.frequency = SINGLE;
  policy.premiumMonths ||= 12 * Math.max(1, deferment);
}

const MOST_LOAN_RATE = 0.99;
const MOST_MONTHLY_RATE = 0.0825;
/** Rupiah are seldom lent for less than this a year. */
const LEAST_RUPIAH_RATE = 0.03;

function readLoanRate(policy: Policy, { loan_rate }: RowFields): number {
  const { product, basis } = policy.productBasis;
  // The yearly rate is nominal, so it is twelve times a month's.
  const perMonth = loan_rate.perMonth && loan_rate.isFilled() && isCorrected(basis.rules, 'portfolio_reading');
  const stated = need(loan_rate.read(0, perMonth ? MOST_MONTHLY_RATE : MOST_LOAN_RATE));
  const rate = stated === undefined ? product.loan_rate : perMonth ? 12 * stated : stated;
  if (stated && stated < LEAST_RUPIAH_RATE && policy.currency.code === 'IDR' && loan_rate.namesNoPeriod)
    loan_rate.suspect('rate_perhaps_monthly');
  if (rate === undefined && product.benefit === 'credit_life')
    throw loan_rate.missing(
      "Give the loan's yearly rate, or 0 for a straight line. If another column has it, name that under portfolio.columns.loan_rate.",
    );
  return rate ?? 0;
}

/** Systems write a premium term for life as 99 years or more. */
const FOR_LIFE = 12 * 99;
/** No loan, and no health cover, runs for longer. */
const LONGEST_YEARS = 35;

/** Under a heading that is only probably the premium term, the fillers that systems write mean that there is none. */
function withoutFiller(
  months: number,
  { premium_term, premium_term_months }: RowFields,
  frequency: number,
  term: number,
): number {
  if (months === 0 && frequency !== SINGLE)
    (premium_term.absent ? premium_term_months : premium_term).suspect('premium_term_zero');
  return months === 0 || months >= FOR_LIFE || (frequency === SINGLE && months === term) ? BLANK : months;
}

/** A loan's term and a health policy's are as often in months as in years. */
function checkUnit({ issueDate, months }: Policy, { term, end_date }: RowFields): void {
  if (!term.vague || term.form || end_date.readings(latestEnd(issueDate))?.length) return;
  const years = months / 12;
  if (years > LONGEST_YEARS || (years % 12 === 0 && term.heading !== term.column)) term.suspect('term_perhaps_months');
}

/** Under our own heading, a blank is the documented default. In another system's extract it may be a single premium. */
function checkBlankFrequency({ paidUp, productBasis }: Policy, { frequency }: RowFields): void {
  if (frequency.heading === frequency.column || frequency.isFilled() || frequency.text() !== '') return;
  if (!paidUp && productBasis.product.benefit !== 'annuity') frequency.suspect('blank_frequency');
}

/** Fills in the term, the premiums and what the product's kind adds to them. Throws a Rejection. */
export function readTerms(policy: Policy, fields: RowFields, row: Row, months: number): void {
  const { product, basis, kind, levelBenefit, lastStage } = policy.productBasis;
  const { term } = kind;
  if (term === 'never' && months !== BLANK) {
    const reason = `${product.name} is cover for life. Leave the term blank, or map it to '' under portfolio.values.term.`;
    throw fields.term.reject('term_on_whole_life', reason);
  }
  if (term === 'required' && months === BLANK)
    throw fields.term.missing(
      `Give the years of cover of this ${product.name} policy, or name a column under portfolio.columns.term, portfolio.columns.term_months or portfolio.columns.end_date.`,
    );
  if (months === 0) throw fields.term.reject('invalid_number', 'The term must be more than 0.');

  const frequency = need(fields.frequency.read());
  if (frequency === 1) checkBlankFrequency(policy, fields);
  const stated = need(monthsIn(fields.premium_term, fields.premium_term_months));
  const presumed = fields.premium_term.presumed || fields.premium_term_months.presumed;
  const premiumMonths = presumed ? withoutFiller(stated, fields, frequency, months) : stated;
  if (fields.term.form && fields.premium_term.vague && premiumMonths > 0 && (premiumMonths / 12) % 6 === 0)
    fields.premium_term.suspect('premium_term_perhaps_months');
  if (premiumMonths === 0 && frequency !== SINGLE) {
    throw fields.premium_term.reject(
      'invalid_number',
      'The premium term must be more than 0. Leave it blank for the whole term.',
    );
  }
  if (frequency === SINGLE && premiumMonths > 12) {
    const reason = 'A single premium is paid once. Leave the premium term blank, or give the real frequency.';
    throw fields.premium_term.reject('single_premium_term', reason);
  }
  if (frequency !== SINGLE && months > 0 && premiumMonths > months) {
    const reason = 'Premiums cannot outlast the term. Shorten the premium term, or mend the term.';
    throw fields.premium_term.reject('premium_term_over_term', reason);
  }
  policy.months = Math.max(months, 0);
  policy.premiumMonths = frequency === SINGLE ? Math.min(12, policy.months || 12) : Math.max(premiumMonths, 0);
  policy.frequency = frequency;
  policy.deferment = 0;
  policy.loanRate = 0;
  if (levelBenefit) return;
  if (months > 0 && 12 * lastStage > months) row.suspect('stage_after_term', product.name);
  if (isDecreasing(product) || isShortTerm(product)) checkUnit(policy, fields);
  if (product.benefit === 'annuity') readAnnuity(policy, fields, premiumMonths);
  else if (isDecreasing(product)) policy.loanRate = readLoanRate(policy, fields);
  else if (
    basis.method === 'unearned_premium' &&
    (policy.paidUp || (frequency !== SINGLE && premiumMonths > 0 && premiumMonths < months))
  ) {
    throw fields.premium_term.reject(
      'not_supported',
      'Unearned premium needs a single premium, or premiums for the whole term.',
    );
  }
}
