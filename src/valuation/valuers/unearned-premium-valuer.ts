import type { RollForward } from '../../actuarial/roll-forward.js';
import { addMonths, type CivilDate, completedMonths, dayNumber } from '../../calendar/dates.js';
import type { Policy } from '../../portfolio/policy.js';
import type { AnniversaryFigures, Figures, Valuer } from './valuer.js';

/** The premium period that holds the date: from one premium to the next, or to the end of the term. */
export function premiumPeriod(
  policy: Policy,
  date: CivilDate,
): { number: number; days: number; daysGone: number; instalment: number } {
  const { issueDate, months, frequency } = policy;
  const [step, instalment] = frequency === 0 ? [months, 1] : [12 / frequency, 1 / frequency];
  const renewed = policy.renewedAfter(date);
  const inTerm = Math.floor(Math.min(completedMonths(issueDate, date) - renewed, months - 1) / step);
  const [start, end] = [inTerm, inTerm + 1].map((each) =>
    dayNumber(addMonths(issueDate, renewed + Math.min(months, each * step))),
  );
  const number = (renewed / months) * Math.ceil(months / step) + inTerm;
  return { number, days: end - start, daysGone: dayNumber(date) - start, instalment };
}

/** Each premium is earned evenly, by days. Counted in gross premiums. */
function account(policy: Policy, date: CivilDate): { paid: number; earned: number } {
  const { number, days, daysGone, instalment } = premiumPeriod(policy, date);
  return { paid: (number + 1) * instalment, earned: (number + daysGone / days) * instalment };
}

function reserveAt(policy: Policy, date: CivilDate): number {
  const { paid, earned } = account(policy, date);
  return paid - earned;
}

/** Nothing is unearned just before a premium falls due. */
function beforePremium(policy: Policy, date: CivilDate): number {
  return premiumPeriod(policy, date).daysGone === 0 ? 0 : reserveAt(policy, date);
}

function atAnniversary(policy: Policy, t: number): AnniversaryFigures {
  const { renewable } = policy.productBasis.product;
  if (t >= policy.term && !renewable) return { terminalReserve: 0, valuationPremium: 0 };
  const terminalReserve = beforePremium(policy, addMonths(policy.issueDate, 12 * t));
  if (policy.frequency > 0) return { terminalReserve, valuationPremium: 1 };
  // A single premium is paid as each term begins.
  const termsBegun = (years: number): number => Math.ceil((12 * years) / policy.months);
  return { terminalReserve, valuationPremium: renewable ? termsBegun(t + 1) - termsBegun(t) : Number(t === 0) };
}

function rollPremiums(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward): void {
  const [start, end] = [from === undefined ? { paid: 0, earned: 0 } : account(policy, from), account(policy, to)];
  roll.premiums += end.paid - start.paid;
  roll.cost -= end.earned - start.earned;
}

/** Short-term health and accident cover: the part of the premium that pays for days still to come. */
export const unearnedPremiumValuer: Valuer & { readonly approach: 'unearned_premium' } = {
  approach: 'unearned_premium',
  years: Number.POSITIVE_INFINITY,
  notices: [],
  unitOf: (policy) => policy.grossPremium ?? 0,
  reserveAt,
  atAnniversary,
  value(policy: Policy, date: CivilDate, figures: Figures) {
    const t = Math.floor(completedMonths(policy.issueDate, date) / 12);
    Object.assign(figures, atAnniversary(policy, t));
    figures.duration = t;
    figures.netPremium = 1;
    figures.nextTerminalReserve = atAnniversary(policy, t + 1).terminalReserve;
    figures.unflooredReserve = reserveAt(policy, date);
  },
  roll: rollPremiums,
  rollToUnpaid(policy, from, to, roll) {
    rollPremiums(policy, from, to, roll);
    const reserve = beforePremium(policy, to);
    roll.premiums -= reserveAt(policy, to) - reserve;
    return reserve;
  },
  // It has no table, and so expects none.
  expectExits() {},
  runOff(policy, date, addYear) {
    const left = policy.renewedAfter(date) + policy.months - completedMonths(policy.issueDate, date);
    for (let years = 1; 12 * years < left; years++) addYear(years, reserveAt(policy, addMonths(date, 12 * years)));
  },
};
