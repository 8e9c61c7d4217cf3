import type { RollForward } from '../../actuarial/roll-forward.js';
import { addMonths, type CivilDate, completedMonths, dayNumber } from '../../calendar/dates.js';
import type { Policy } from '../../portfolio/policy.js';
import type { AnniversaryFigures, Figures, Valuer } from './valuer.js';

/** The premium period that holds the date: from one premium to the next, or to the end of the term. */
export function premiumPeriod(
  { issueDate, months, frequency }: Policy,
  date: CivilDate,
): { number: number; days: number; daysGone: number; instalment: number } {
  const [step, instalment] = frequency === 0 ? [months, 1] : [12 / frequency, 1 / frequency];
  const number = Math.floor(Math.min(completedMonths(issueDate, date), months - 1) / step);
  const [start, end] = [number, number + 1].map((each) =>
    dayNumber(addMonths(issueDate, Math.min(months, each * step))),
  );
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

function atAnniversary(policy: Policy, t: number): AnniversaryFigures {
  const running = t < policy.term;
  if (policy.frequency > 0) return { terminalReserve: 0, valuationPremium: running ? 1 : 0 };
  const terminalReserve = t > 0 && running ? reserveAt(policy, addMonths(policy.issueDate, 12 * t)) : 0;
  return { terminalReserve, valuationPremium: t === 0 ? 1 : 0 };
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
  roll(policy: Policy, from: CivilDate | undefined, to: CivilDate, roll: RollForward) {
    const [start, end] = [from === undefined ? { paid: 0, earned: 0 } : account(policy, from), account(policy, to)];
    roll.premiums += end.paid - start.paid;
    roll.cost -= end.earned - start.earned;
  },
  runOff(policy, date, addYear) {
    const left = policy.months - completedMonths(policy.issueDate, date);
    for (let years = 1; 12 * years < left; years++) addYear(years, reserveAt(policy, addMonths(date, 12 * years)));
  },
};
