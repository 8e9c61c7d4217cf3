import type { Sex } from '../../actuarial/mortality-table.js';
import { type CivilDate, completedMonths, dayNumber, fromDayNumber, yearOf } from '../../calendar/dates.js';
import { inflationTo, YEAR } from '../places.js';
import { BONUS_RATES, type Currency, isLinked, type Rider } from './plans.js';
import { anniversary, type Sale } from './sale.js';
import { healthPremium, type Quote, type Tariff } from './tariff.js';
import { fundValue } from './unit-fund.js';

/** What the buyer chose. */
export interface Choices {
  readonly sex: Sex;
  /** The sum assured over the plan's usual one. */
  readonly size: number;
  /** Instalments a year; 0 for a single premium. */
  readonly frequency: number;
}

/** A base policy or a rider, as it stands at a date. */
export interface Coverage {
  readonly sale: Sale;
  readonly rider?: Rider;
  readonly sum: number;
  readonly premium: number;
  readonly bonus?: number;
  readonly fund?: number;
}

const STEPS: Record<Currency, { sum: number; premium: number }> = {
  IDR: { sum: 1_000_000, premium: 1200 },
  USD: { sum: 1000, premium: 1 },
};
/** The sum assured of a unit-linked policy, as a multiple of its premium. */
const LINKED_COVER = { LINK: 15, 'LINK-SP': 1.25 };
/** The fees would use up the fund of a smaller unit-linked policy. */
const LEAST_LINKED_SUM = 40_000_000;
const RIDER_LAST_AGE = 65;

const roundedTo = (step: number, amount: number): number => Math.max(1, Math.round(amount / step)) * step;
const pricesAt = (day: number): number => inflationTo(yearOf(fromDayNumber(day)));

function quoteFor({ plan, age, term, premiumTerm }: Sale, { sex }: Choices): Quote {
  return { currency: plan.currency, sex, age, term, premiumTerm };
}

function sumAtIssue({ plan, issued }: Sale, size: number): number {
  const least = isLinked(plan) ? LEAST_LINKED_SUM : 0;
  return roundedTo(STEPS[plan.currency].sum, Math.max(least, plan.sum * size * pricesAt(issued)));
}

export function baseCoverage(sale: Sale, choices: Choices, date: CivilDate, tariff: Tariff): Coverage {
  const { plan, issued, ends, stops, age } = sale;
  const { product, currency } = plan;
  const step = STEPS[currency].premium;
  const sum = sumAtIssue(sale, choices.size);
  const [today, issueDate] = [dayNumber(date), fromDayNumber(issued)];
  const yearsBy = (day: number): number =>
    Math.floor(completedMonths(issueDate, fromDayNumber(Math.min(day, ends))) / 12);

  if (product === 'HEALTH') {
    const renewals = yearsBy(today);
    const premium = healthPremium(age + renewals, sum) * pricesAt(anniversary(issued, renewals));
    return { sale, sum, premium: roundedTo(step, premium) };
  }
  if (product === 'LINK' || product === 'LINK-SP') {
    const premium = roundedTo(step, sum / LINKED_COVER[product]);
    const policy = { issueDate, sex: choices.sex, age, sum, premium, frequency: choices.frequency };
    return { sale, sum, premium, fund: ends > today ? Math.round(fundValue(policy, date, tariff)) : undefined };
  }

  const premium = roundedTo(step, tariff.premium(product, quoteFor(sale, choices), sum, pricesAt(issued)));
  // A paid-up policy keeps the share of its cover that it has paid for, and the bonuses that it had.
  const paidUp = sale.stopping === 'paid_up' && stops <= today;
  const kept = paidUp ? Math.round((sum * (stops - issued)) / YEAR / (sale.premiumTerm || sale.term)) : sum;
  if (product !== 'ENDOW') return { sale, sum: kept, premium };
  const bonus = sum * ((1 + BONUS_RATES[currency]) ** yearsBy(paidUp ? stops : today) - 1);
  return { sale, sum: kept, premium, bonus: Math.round(bonus) };
}

/** A rider runs while its base policy pays premiums, and leaves with it. A waiver covers both. */
export function riderCoverage(base: Sale, rider: Rider, choices: Choices, tariff: Tariff): Coverage {
  const term = Math.min(base.premiumTerm || base.term, RIDER_LAST_AGE - base.age);
  const expiry = anniversary(base.issued, term);
  const leaves = base.stopping === 'paid_up' ? Math.min(base.stops, base.ends) : base.ends;
  const cause = leaves === base.ends && base.ending === 'died' ? 'died' : 'lapsed';
  const ends = Math.min(expiry, leaves);
  const stops = base.stops < ends ? base.stops : Number.POSITIVE_INFINITY;
  const sale = { ...base, term, premiumTerm: 0, ends, ending: ends === expiry ? 'expired' : cause, stops };
  const sum = sumAtIssue(base, rider === 'CI' ? choices.size / 2 : choices.size);
  const premium = tariff.premium(rider, quoteFor(sale, choices), sum, pricesAt(base.issued));
  return { sale, rider, sum, premium: roundedTo(STEPS[base.plan.currency].premium, premium) };
}
