import type { Position } from '../actuarial/interim.js';
import { type CivilDate, completedMonths, dayOf, monthOf, yearOf } from './dates.js';
import { positionAt } from './policy-time.js';

const DAYS = 13 * 32;

/**
 * `positionAt` for one date, remembered. But for its whole years, a position depends only on the day of the year that
 * the policy was issued, so a small table serves a whole book. The same object is filled each time.
 */
export class Positions implements Position {
  duration = 0;
  yearGone = 0.5;
  unearned = 0.5;
  /** Instalments due so far in the policy year. */
  instalments = 0;
  private readonly known = new Float64Array(4 * 13 * DAYS).fill(-1);

  constructor(readonly date: CivilDate) {}

  at(issue: CivilDate, frequency: number): this {
    const { known } = this;
    const place = 4 * (frequency * DAYS + 32 * monthOf(issue) + dayOf(issue));
    if (known[place] < 0) {
      const { duration, yearGone, unearned } = positionAt(issue, this.date, frequency);
      const instalments = Math.floor(((completedMonths(issue, this.date) % 12) * frequency) / 12) + 1;
      known.set([duration + yearOf(issue), yearGone, unearned, instalments], place);
    }
    this.duration = (known[place] | 0) - yearOf(issue);
    this.yearGone = known[place + 1];
    this.unearned = known[place + 2];
    this.instalments = known[place + 3] | 0;
    return this;
  }
}

const recent: Positions[] = [];

/** A close asks about two dates over and over: its own, and the opening one. */
export function positionsOn(date: CivilDate): Positions {
  for (const positions of recent) if (positions.date === date) return positions;
  recent.unshift(new Positions(date));
  recent.length = Math.min(recent.length, 4);
  return recent[0];
}
