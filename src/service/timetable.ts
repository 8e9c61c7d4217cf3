import cron, { type ScheduledTask } from 'node-cron';
import { monthOf, yearOf } from '../calendar/dates.js';
import { PERIOD_MONTHS, type Period, periodEnding, periodShifted, periodText } from '../calendar/period.js';
import type { ScheduledClose, ScheduleSettings } from '../configuration/service-schema.js';
import { InputError } from '../errors.js';
import { isSameClose, type RecordedRun } from '../record/run-list.js';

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

/**
 * When one scheduled close falls due: once for each period, at the first time that its cron names. Where the cron
 * names no day on which the period may be closed, as with the 30th in February, it is due on the month's last day.
 */
export class Timetable {
  private readonly matcher: ScheduledTask;
  private readonly timesOfDay: number[];
  private readonly months: readonly number[];

  constructor(private readonly close: ScheduledClose) {
    const { fields, errors } = cron.validateDetailed(close.cron);
    if (!fields || errors.length > 0)
      throw new InputError(`schedule.closes: "${close.cron}" is not a cron expression. ${errors[0]?.message}`);
    this.matcher = cron.createTask(close.cron, () => {}, { timezone: 'UTC' });
    this.months = fields.month;
    this.timesOfDay = fields.hour
      .flatMap((hour) =>
        fields.minute.flatMap((minute) => fields.second.map((second) => 1000 * (3600 * hour + 60 * minute + second))),
      )
      .sort((a, b) => a - b);
  }

  /** The closes that fall due at or after `since`, in order. */
  *from(since: WallTime): Generator<Due> {
    for (const { period, at } of this.periodsFrom(since)) if (at !== undefined && at >= since) yield { period, at };
  }

  /** The first period that is never closed, because the cron leaves out the months in which it could be. */
  firstSkipped(since: WallTime): Period | undefined {
    for (const { period, at } of this.periodsFrom(since)) {
      if (at === undefined) return period;
      if (at > since + 800 * DAY) break;
    }
    return undefined;
  }

  private *periodsFrom(since: WallTime): Generator<{ period: Period; at: WallTime | undefined }> {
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
      const [from, until] = [current ? lastDayOf(during) : endOf(before), endOf(during)];
      const at =
        this.firstTime(Math.max(since, from), until) ?? this.firstTime(from, until) ?? this.lastDay(from, until);
      if (at !== undefined) idle = 0;
      yield { period: current ? during : before, at };
    }
  }

  /** The first month's end that lies in a month of the cron. */
  private lastDay(from: WallTime, before: WallTime): WallTime | undefined {
    for (let day = from; day < before; day += DAY) {
      const isLast = new Date(day + DAY).getUTCDate() === 1;
      if (isLast && this.months.includes(new Date(day).getUTCMonth() + 1)) return day + this.timesOfDay[0];
    }
    return undefined;
  }

  private firstTime(from: WallTime, before: WallTime): WallTime | undefined {
    for (let day = from - (from % DAY); day < before; day += DAY) {
      const time = this.timesOfDay.find((each) => day + each >= from);
      if (time !== undefined && this.matcher.match(new Date(day + time))) return day + time;
    }
    return undefined;
  }
}

/** One sentence for each close whose cron passes over a period. */
export function skippedPeriods({ closes, time_zone }: ScheduleSettings): string[] {
  return closes.flatMap((close) => {
    const period = new Timetable(close).firstSkipped(wallTime(new Date(), time_zone));
    return period
      ? `The cron "${close.cron}" names no month in which ${periodText(period)} can be closed, so it skips that period. Change its months, or close that period by hand.`
      : [];
  });
}

/** A trial before the period's last day is not its close. */
export function isCloseOf(period: Period, run: RecordedRun, timeZone: string): boolean {
  if (!isSameClose(run, { period: period.name, period_kind: period.kind })) return false;
  // A run whose start is not on record is taken to be.
  const began = run.started_at ? wallTime(new Date(run.started_at), timeZone) : Number.POSITIVE_INFINITY;
  return run.scheduled === true || (run.finished && began >= lastDayOf(period));
}
