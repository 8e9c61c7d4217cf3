import cron, { type ScheduledTask } from 'node-cron';
import { monthOf, yearOf } from '../calendar/dates.js';
import { PERIOD_MONTHS, type Period, periodEnding, periodShifted } from '../calendar/period.js';
import type { ScheduledClose } from '../configuration/service-schema.js';
import { InputError } from '../errors.js';

// Times here are wall-clock times of the schedule's zone, written as if they were UTC. A time inside a
// daylight-saving gap is then passed when the clock jumps, and a time that happens twice is one time.

export type WallTime = number;

const DAY = 86_400_000;
/** A cron that names no day of this many periods in a row never will. */
const FURTHEST = 96;

export function wallTime(instant: Date, timeZone: string): WallTime {
  return Date.parse(`${instant.toLocaleString('sv-SE', { timeZone }).replace(' ', 'T')}Z`);
}

export function wallText(time: WallTime): string {
  return new Date(time).toISOString().slice(0, 16).replace('T', ' ');
}

/** The midnight after the period's last day. */
function endOf({ valuationDate }: Period): WallTime {
  return Date.UTC(yearOf(valuationDate), monthOf(valuationDate));
}

/** The midnight that begins the period's last day. */
export function lastDayOf(period: Period): WallTime {
  return endOf(period) - DAY;
}

export interface Due {
  readonly period: Period;
  readonly at: WallTime;
}

/** When one scheduled close falls due: once for each period, at the first time that its cron names. */
export class Timetable {
  private readonly matcher: ScheduledTask;
  private readonly timesOfDay: number[];

  constructor(private readonly close: ScheduledClose) {
    const { fields, errors } = cron.validateDetailed(close.cron);
    if (!fields || errors.length > 0)
      throw new InputError(`schedule.closes: "${close.cron}" is not a cron expression. ${errors[0]?.message}`);
    this.matcher = cron.createTask(close.cron, () => {}, { timezone: 'UTC' });
    this.timesOfDay = fields.hour
      .flatMap((hour) =>
        fields.minute.flatMap((minute) => fields.second.map((second) => 1000 * (3600 * hour + 60 * minute + second))),
      )
      .sort((a, b) => a - b);
  }

  /** The closes that fall due at or after `since`, in order. */
  *from(since: WallTime): Generator<Due> {
    const { kind } = this.close;
    const [date, months] = [new Date(since), PERIOD_MONTHS[kind]];
    let during = periodEnding(
      date.getUTCFullYear(),
      months * Math.ceil((date.getUTCMonth() + 1) / months),
      kind,
    ) as Period;
    for (let idle = 0; idle < FURTHEST; idle++, during = periodShifted(during, 1)) {
      const before = periodShifted(during, -1);
      const current = this.close.period === 'current';
      // A period is not closed before its last day.
      const at = this.firstTime(Math.max(since, current ? lastDayOf(during) : endOf(before)), endOf(during));
      if (at === undefined) continue;
      idle = 0;
      yield { period: current ? during : before, at };
    }
  }

  private firstTime(from: WallTime, before: WallTime): WallTime | undefined {
    for (let day = from - (from % DAY); day < before; day += DAY) {
      const time = this.timesOfDay.find((each) => day + each >= from);
      if (time !== undefined && this.matcher.match(new Date(day + time))) return day + time;
    }
    return undefined;
  }
}
