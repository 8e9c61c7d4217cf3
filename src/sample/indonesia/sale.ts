import { addMonths, dayNumber, fromDayNumber } from '../../calendar/dates.js';
import { yearsAfter, yearsToDeath } from '../places.js';
import type { Random } from '../random.js';
import { type Channel, isLinked, isTraditionalSavings, type Plan } from './plans.js';

const NEVER = Number.POSITIVE_INFINITY;

/** Yearly forces of lapse, near those of the template's basis. The early one is added in the first two years. */
const EARLY_LAPSES: Record<Channel, number> = { agency: 0.08, bank: 0.12, direct: 0.2 };
const LATER_LAPSES = 0.055;
const SINGLE_PREMIUM_LAPSES = 0.085;

/** A policy and all that will happen to it. Days are day numbers. */
export interface Sale {
  readonly plan: Plan;
  readonly channel: Channel;
  readonly age: number;
  readonly term: number;
  readonly premiumTerm: number;
  readonly issued: number;
  readonly ends: number;
  readonly ending: string;
  /** When its premiums stop early, if they do, and its status from then on. */
  readonly stops: number;
  readonly stopping: 'paid_up' | 'waiver';
}

export const anniversary = (issued: number, years: number): number =>
  dayNumber(addMonths(fromDayNumber(issued), 12 * years));

function yearsToLapse(random: Random, plan: Plan, channel: Channel): number {
  if (!plan.instalmentsAYear) return random.wait(SINGLE_PREMIUM_LAPSES);
  const early = random.wait(EARLY_LAPSES[channel]);
  return Math.min(early < 2 ? early : NEVER, random.wait(LATER_LAPSES));
}

function endOf(
  random: Random,
  plan: Plan,
  channel: Channel,
  issued: number,
  age: number,
  term: number,
): Pick<Sale, 'ends' | 'ending'> {
  const death = yearsToDeath(random, age);
  // Health cover renews until 70, and anyone left gives up cover for life at 85.
  const lapse = Math.min(yearsToLapse(random, plan, channel), 85 - age);
  const years = plan.product === 'HEALTH' ? 70 - age : term;
  const expiry = years > 0 ? anniversary(issued, years) : NEVER;
  const ends = yearsAfter(issued, Math.min(death, lapse));
  if (expiry <= ends) return { ends: expiry, ending: plan.product === 'ENDOW' ? 'matured' : 'expired' };
  if (death < lapse) return { ends, ending: 'died' };
  const hasValue = isLinked(plan) || plan.product === 'CREDIT' || (isTraditionalSavings(plan) && lapse > 1);
  return { ends, ending: hasValue ? 'surrendered' : 'lapsed' };
}

export function sell(random: Random, plan: Plan, issued: number): Sale {
  const [term, premiumTerm] = random.pick(plan.terms);
  const channel = random.pick(plan.channels);
  const age = Math.min(random.between(10, 28) + random.between(11, 27), 65 - term);
  const paidUp = isTraditionalSavings(plan) ? 3 + random.wait(0.015) : NEVER;
  const waiver = isTraditionalSavings(plan) || plan.product === 'LINK' ? random.wait(0.002) : NEVER;
  const paying = Math.min(paidUp, waiver);
  const stops = paying < (premiumTerm || term || 99) - 1 ? yearsAfter(issued, paying) : NEVER;
  const { ends, ending } = endOf(random, plan, channel, issued, age, term);
  const stopping = paidUp < waiver ? 'paid_up' : 'waiver';
  return { plan, channel, age, term, premiumTerm, issued, ends, ending, stops: stops < ends ? stops : NEVER, stopping };
}
