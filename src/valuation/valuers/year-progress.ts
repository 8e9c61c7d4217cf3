import type { Cover } from '../../actuarial/cover.js';
import { monthsWithin, shareDue } from '../../actuarial/instalments.js';
import type { InterimName } from '../../actuarial/interim.js';
import { VaryingCover } from '../../actuarial/varying-cover.js';
import { addMonths, type CivilDate, completedMonths, dayNumber } from '../../calendar/dates.js';
import { type Position, positionAt, shareGone } from '../../calendar/policy-time.js';

/** How much of a policy year an interim rule takes as past. Each is a share of the year's amount. */
export interface YearProgress extends Position {
  readonly premiumsPaid: number;
  readonly premiumsInYear: number;
  /** Of the year's death benefits, which may not be level. */
  readonly coverGone: number;
  readonly annuityPaid: number;
}

function coverGone(cover: VaryingCover, t: number, gone: number): number | undefined {
  const benefits = Array.from({ length: monthsWithin(cover.months, t) }, (_, r) => cover.onDeath(12 * t + r));
  if (benefits.every((benefit) => benefit === benefits[0])) return undefined;
  const upTo = (months: number): number =>
    benefits.reduce((sum, benefit, r) => sum + benefit * Math.max(0, Math.min(1, months - r)), 0);
  return upTo(gone) / upTo(12);
}

export function progressAt(cover: Cover, interim: InterimName, issue: CivilDate, date: CivilDate): YearProgress {
  const { frequency } = cover.lives;
  const { duration, yearGone, unearned } = positionAt(issue, date, frequency);
  const varying = cover instanceof VaryingCover ? cover : undefined;
  const premiumMonths = varying ? monthsWithin(varying.premiumMonths, duration) : 12;
  const premiumsInYear = shareDue(frequency, 11, premiumMonths);
  if (interim !== 'interpolated') {
    const share = { mean: 0.5, terminal: 0 }[interim];
    return {
      duration,
      yearGone: share,
      unearned: share,
      premiumsPaid: 2 * share,
      premiumsInYear,
      coverGone: share,
      annuityPaid: 0,
    };
  }
  const gone = completedMonths(issue, date) - 12 * duration;
  const premiumsPaid = shareDue(frequency, gone, premiumMonths);
  if (!varying)
    return { duration, yearGone, unearned, premiumsPaid, premiumsInYear, coverGone: yearGone, annuityPaid: 0 };

  // A last short year is interpolated over its own days.
  const months = monthsWithin(varying.months, duration) || 12;
  const [start, end] = [0, months].map((month) => dayNumber(addMonths(issue, 12 * duration + month)));
  const share = (dayNumber(date) - start) / (end - start);
  const { annuity } = varying.pays;
  return {
    duration,
    yearGone: share,
    unearned: premiumMonths < 12 ? premiumsPaid - share * premiumsInYear : unearned,
    premiumsPaid,
    premiumsInYear,
    coverGone: coverGone(varying, duration, gone + shareGone(issue, date, 1)) ?? share,
    annuityPaid: annuity && duration >= annuity.from ? shareDue(annuity.frequency, gone, 12, annuity.inArrears) : 0,
  };
}
