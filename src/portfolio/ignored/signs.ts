import { isDecreasing, isUnitLinked, takesBonuses } from '../../actuarial/products/index.js';
import { addMonths, type CivilDate, completedMonths, yearOf } from '../../calendar/dates.js';
import { readAmount } from '../../files/forms/amounts.js';
import { isNil } from '../../files/forms/form.js';
import { timeUnitOf, wordsOf } from '../../files/forms/units.js';
import { FREQUENCIES, hasLeft, paysNoMore, SEXES, SINGLE, STATUS_WORDS } from '../forms/words.js';
import { currencyCodeIn } from '../key-values.js';
import type { Policy } from '../policy.js';
import type { PolicyReader } from '../policy-reader.js';
import { endsAfter, endsBeforeOldAge } from '../read-end.js';
import { isAgeAt } from '../read-lives.js';
import { isPaying } from '../read-premium.js';
import { PAID_UP } from './heading-words.js';
import type { HintName } from './hints.js';

const LEFT =
  /\b(lapsed?|lapsing|laps?|dth|surr(endered|ender)?|died|death|dead|deceased|cancell?(ed|ation)|terminated|matured|expired|inactive|not in force|batal|tebus|meninggal|wafat|(tidak|non) ?aktif)\b/;
const NOT_LEFT =
  /\b(no|never|not yet|reinstated|benefit|rider|cover|guarantee|partial|agent?|branch|cabang|belum|manfaat|pulih)\b/;
/** More words than this are a remark about something else. */
const MOST_WORDS = 5;

export function saysLeft(cell: string): boolean {
  const words = wordsOf(cell);
  return (
    hasLeft(STATUS_WORDS.meaningOf(cell)) ||
    (words.split(' ').length <= MOST_WORDS && LEFT.test(words) && !NOT_LEFT.test(words))
  );
}

/** A loan that is paid off ends its cover. Of any other policy, lunas says that its premiums are paid. */
export const saysRepaid = (cell: string): boolean =>
  /^(sudah )?(lunas|pelunasan|paid off|repaid|settled|prepaid|early (re)?payment)\b/.test(wordsOf(cell));

export const isCurrency = (cell: string): boolean => /^(IDR|USD|SGD|EUR|AUD|JPY|MYR|GBP|CNY|HKD)$/.test(cell);

const YES = /^(-?1([.,]0+)?|y|yes|t|true|ya|x|v)$/i;
/** Under an Indonesian heading, T is tidak, and not true. */
const isTidak = (cell: string, heading: string): boolean =>
  /^t$/i.test(cell) && /aktif|batal|tebus|meninggal|keluar|berhenti|bebas/.test(heading);
const WAYS_TO_PAY =
  /direct|\beft\b|\bach\b|debit|debet|card|kartu|transfer|cash|tunai|payroll|list bill|che(ck|que)|bank/i;
const NO = /^(0([.,]0+)?|n|no|f|false|tidak)$/i;

/** Each reading of a number, with or without a unit after it. */
function numbersIn(cell: string): number[] {
  const { meanings } = readAmount(cell.replace(/(?<=\d) ?(%|years?|yrs?|months?|tahun|thn|bulan|bln)$/i, ''));
  return Object.values(meanings).flatMap((text) => (text === undefined ? [] : Number(text)));
}

/** Whether the cell contradicts how this policy is valued. */
export type Test = (policy: Policy) => boolean;

const always: Test = () => true;
const paying =
  ({ valuationDate }: PolicyReader): Test =>
  (policy) =>
    isPaying(policy, valuationDate);
/** In years, in months, or as the age at which it ends. */
const isLength = (number: number, months: number, { issueAge }: Policy): boolean =>
  number === months || Math.abs(number - months / 12) < 1 || number === issueAge + months / 12;

function otherFrequency(frequency: number): Test {
  return (policy) =>
    frequency !== policy.frequency && !policy.paidUp && policy.productBasis.product.benefit !== 'annuity';
}

/** `differs` is given the cell's amount as a multiple of the policy's sum assured. */
function otherSum(
  cell: string,
  { layout }: PolicyReader,
  differs: (policy: Policy, ratio: number) => boolean,
): Test | undefined {
  const sums = numbersIn(cell).map((sum) => sum * (layout.amountUnits.sum_assured ?? 1));
  if (!(sums[0] > 0)) return undefined;
  return (policy) =>
    sums.every((sum) =>
      differs(policy, (sum * policy.count * 10 ** policy.currency.decimals) / Number(policy.sumAssured)),
    );
}

/** What a cell that is not blank means under each hint. Undefined if it could change no reserve. */
export const TEXT_SIGNS = {
  exit_flag: (cell, _, heading) => (YES.test(cell) && !isTidak(cell, heading) ? always : undefined),
  in_force_flag: (cell, _, heading) => (NO.test(cell) || isTidak(cell, heading) ? always : undefined),
  status_words(cell, reader) {
    if (saysLeft(cell)) return always;
    if (saysRepaid(cell))
      return (policy) => isDecreasing(policy.productBasis.product) || /dipercepat|early/i.test(cell);
    return paysNoMore(STATUS_WORDS.meaningOf(cell)) ? paying(reader) : undefined;
  },
  second_status(cell, reader) {
    const status = STATUS_WORDS.meaningOf(cell);
    if (hasLeft(status)) return always;
    return paysNoMore(status) ? paying(reader) : undefined;
  },
  second_flag(cell, reader, heading) {
    if (!YES.test(cell) || isTidak(cell, heading)) return undefined;
    return new RegExp(PAID_UP).test(heading) ? paying(reader) : always;
  },
  exit_year(cell, { valuationDate }) {
    const year = Number(/(19|20)\d\d/.exec(cell)?.[0]);
    return year <= yearOf(valuationDate) ? ({ issueDate }) => year >= yearOf(issueDate) : undefined;
  },
  premium_type(cell, reader, heading) {
    const marked =
      FREQUENCIES.meaningOf(cell) === SINGLE || /^sp?$/i.test(cell) || (/\bsp\b/.test(heading) && YES.test(cell));
    return marked ? paying(reader) : undefined;
  },
  limited_pay(cell) {
    const years = Number(/^(\d+)[ -]?(pay|x bayar)$/i.exec(cell)?.[1]);
    return years > 0
      ? ({ frequency, paidUp, months }) => frequency !== SINGLE && !paidUp && 12 * years !== months
      : undefined;
  },
  currency_words: (cell) => (isCurrency(cell) ? (policy) => cell !== policy.currency.code : undefined),
  premium_end_age(cell) {
    const [age] = numbersIn(cell);
    if (!(age > 0 && age < 99)) return undefined;
    return ({ frequency, paidUp, issueAge, months }) =>
      frequency !== SINGLE && !paidUp && (months === 0 || age < issueAge + months / 12 - 1);
  },
  term_unit(cell, { fields }, heading) {
    // B is bulan and T is tahun.
    const unit = { b: 'months', t: 'years' }[cell.toLowerCase()] ?? timeUnitOf(cell.toLowerCase());
    const ofPremiums = /prem|pay|bayar/.test(heading);
    const [years, months] = ofPremiums
      ? [fields.premium_term, fields.premium_term_months]
      : [fields.term, fields.term_months];
    const readIn = months.absent && years.form !== 'in_months' ? 'years' : 'months';
    return unit && unit !== readIn && years.form !== 'mixed' && years.absent !== months.absent ? always : undefined;
  },
  odd_months(cell) {
    const [months] = numbersIn(cell);
    return months > 0 && months < 12 ? (policy) => policy.months > 0 : undefined;
  },
  status_codes: (cell) => (STATUS_WORDS.meaningOf(cell) === undefined ? always : undefined),
  premium_term(cell) {
    const [number] = numbersIn(cell);
    if (!(number > 0 && number <= 1200 && Number.isInteger(number))) return undefined;
    return (policy) => {
      const months = policy.premiumMonths || policy.months;
      if (policy.frequency === SINGLE || policy.paidUp) return false;
      return months === 0 ? number < 99 && number + policy.issueAge < 99 : !isLength(number, months, policy);
    };
  },
  term(cell) {
    const [number] = numbersIn(cell);
    return number > 0 ? (policy) => policy.months > 0 && !isLength(number, policy.months, policy) : undefined;
  },
  insured_age(cell, { valuationDate }) {
    const [age] = numbersIn(cell);
    // It may be the age at issue, or the age today.
    return ({ issueAge, issueDate }) =>
      [0, completedMonths(issueDate, valuationDate) / 12].every((since) => Math.abs(age - issueAge - since) > 2);
  },
  insured_sex(cell) {
    const sex = SEXES.meaningOf(cell);
    return sex && ((policy) => sex !== policy.sex);
  },
  current_sum: (cell, reader) =>
    otherSum(
      cell,
      reader,
      ({ productBasis }, ratio) => productBasis.levelBenefit !== undefined && Math.abs(ratio - 1) > 0.001,
    ),
  original_sum: (cell, reader) =>
    otherSum(cell, reader, ({ productBasis }, ratio) => isDecreasing(productBasis.product) && ratio > 1.001),
  weight(cell) {
    const weights = numbersIn(cell);
    return weights.length > 0 && !weights.includes(1) ? always : undefined;
  },
  frequency(cell, { layout }) {
    const frequency = FREQUENCIES.meaningOf(cell);
    if (frequency !== undefined) return otherFrequency(frequency);
    return layout.defaults.frequency || WAYS_TO_PAY.test(cell) ? undefined : always;
  },
  frequency_words(cell) {
    // "Single" is as often a person as a premium.
    const frequency = /^\P{L}*$|^(single|tunggal)$/iu.test(cell) ? undefined : FREQUENCIES.meaningOf(cell);
    return frequency === undefined ? undefined : otherFrequency(frequency);
  },
  single_premium: (cell, reader) => (YES.test(cell) || numbersIn(cell)[0] > 0 ? paying(reader) : undefined),
  premium: (cell) => (/^\D{0,5}[0.,]*[1-9][\d\W]*$/.test(cell) ? always : undefined),
  currency(cell) {
    const code = currencyCodeIn(cell);
    return (policy) => code !== policy.currency.code;
  },
  extra_mortality(cell, _, heading) {
    // Tables A to J are steps of 25%.
    const lettered = /table/.test(heading) && /^[a-j]$/i.test(cell);
    return lettered || YES.test(cell) || numbersIn(cell)[0] > 0 ? always : undefined;
  },
  loan_rate(cell) {
    const rates = numbersIn(cell).flatMap((number) => [number, number / 100]);
    return (policy) =>
      rates.length > 0 &&
      isDecreasing(policy.productBasis.product) &&
      rates.every((rate) => Math.abs(rate - policy.loanRate) > 1e-9);
  },
  ceded_share: (cell) => (numbersIn(cell)[0] > 0 ? always : undefined),
  vested_bonus: (cell) =>
    numbersIn(cell)[0] > 1 ? ({ productBasis }) => takesBonuses(productBasis.product) : undefined,
  fund_value: (cell) =>
    numbersIn(cell)[0] > 1 ? ({ productBasis }) => !isUnitLinked(productBasis.product) : undefined,
  further_fund: (cell) =>
    numbersIn(cell)[0] > 100 ? ({ productBasis }) => isUnitLinked(productBasis.product) : undefined,
} satisfies Partial<Record<HintName, (cell: string, reader: PolicyReader, heading: string) => Test | undefined>>;

export function textSign(
  name: keyof typeof TEXT_SIGNS,
  cell: string,
  reader: PolicyReader,
  heading: string,
): Test | undefined {
  return isNil(cell) ? undefined : TEXT_SIGNS[name](cell, reader, heading);
}

/** The last premium falls due up to a year before its term ends. */
const LAST_PREMIUM_MONTHS = 13;

/** Whether a date contradicts how this policy is valued. */
export const DATE_SIGNS: Record<
  Exclude<HintName, keyof typeof TEXT_SIGNS>,
  (date: CivilDate, policy: Policy, valuationDate: CivilDate) => boolean
> = {
  exit_date: (date, { issueDate, months }, valuationDate) =>
    date >= issueDate && date <= valuationDate && !(months > 0 && endsAfter(months, issueDate, date)),
  insured_birth_date: (date, { issueAge, issueDate }) =>
    date <= issueDate && date > 19000101 && !isAgeAt(issueAge, date, issueDate),
  paid_up_date: (date, policy, valuationDate) =>
    date >= policy.issueDate && date <= valuationDate && isPaying(policy, valuationDate),
  claim_date: (date, { issueDate, productBasis }, valuationDate) =>
    date >= issueDate && date <= valuationDate && productBasis.kind.risk === 'death' && productBasis.lastStage === 0,
  premium_end(date, policy) {
    const { issueDate, frequency, paidUp, premiumMonths, months } = policy;
    if (frequency === SINGLE || paidUp || date < issueDate) return false;
    if ((premiumMonths || months) === 0) return endsBeforeOldAge(policy, completedMonths(issueDate, date));
    return addMonths(date, LAST_PREMIUM_MONTHS) < addMonths(issueDate, premiumMonths || months);
  },
  end_date(date, policy) {
    const { issueDate, months, productBasis } = policy;
    if (date <= issueDate || productBasis.product.renewable) return false;
    return months > 0
      ? !endsAfter(months, issueDate, date)
      : endsBeforeOldAge(policy, completedMonths(issueDate, date));
  },
};
