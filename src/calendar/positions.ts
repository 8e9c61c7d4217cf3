import { addMonths, type CivilDate, completedMonths, dayOf, daysInMonth, monthOf, yearOf } from './dates.js';
import { type Position, positionAt, shareGone } from './policy-time.js';

const DAYS = 13 * 32;
const WIDTH = 5;

/**
 * `positionAt` for one date, remembered. But for its whole years, a position depends only on the day of the year that
 * the policy was issued, so a small table serves a whole book. The same object is filled each time.
 */
export class Positions implements Position {
  duration = 0;
  yearGone = 0.5;
  unearned = 0.5;
  /** The whole months of the policy year that have gone, and the share of the current one. */
  monthsGone = 0;
  monthGone = 0.5;
  private readonly known = new Float64Array(WIDTH * 13 * DAYS).fill(-1);

  constructor(readonly date: CivilDate) {}

  at(issue: CivilDate, frequency: number): this {
    const { known } = this;
    const place = WIDTH * (frequency * DAYS + 32 * monthOf(issue) + dayOf(issue));
    if (known[place] < 0) {
      const { duration, yearGone, unearned } = positionAt(issue, this.date, frequency);
      const months = [completedMonths(issue, this.date) % 12, shareGone(issue, this.date, 1)];
      known.set([duration + yearOf(issue), yearGone, unearned, ...months], place);
    }
    this.duration = (known[place] | 0) - yearOf(issue);
    this.yearGone = known[place + 1];
    this.unearned = known[place + 2];
    this.monthsGone = known[place + 3] | 0;
    this.monthGone = known[place + 4];
    return this;
  }
}

/** Positions on the anniversaries of a date. Two years share a table if the leap days around them fall alike. */
export class LaterPositions {
  private readonly byYears: Positions[] = [];
  private readonly byLeapDays = new Map<string, Positions>();

  constructor(private readonly date: CivilDate) {}

  at(issue: CivilDate, frequency: number, years: number): Position {
    while (this.byYears.length <= years) {
      const then = addMonths(this.date, 12 * this.byYears.length);
      const leapDays = [-1, 0, 1].map((step) => daysInMonth(yearOf(then) + step, 2)).join();
      const positions = this.byLeapDays.get(leapDays) ?? new Positions(then);
      this.byLeapDays.set(leapDays, positions);
      this.byYears.push(positions);
    }
    const position = this.byYears[years].at(issue, frequency);
    position.duration += yearOf(this.date) + years - yearOf(position.date);
    return position;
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
