import cron, { type ScheduledTask } from 'node-cron';
import { type Period, parsePeriod, periodText } from '../calendar/period.js';
import type { Observer } from '../close/observer.js';
import type { Settings } from '../configuration/schema.js';
import type { ScheduleSettings } from '../configuration/service-schema.js';
import { explanationOf } from '../errors.js';
import { makeFolderAndParents } from '../files/disk.js';
import { type AuditEntry, hasLog, logAction, needLog, readAuditLog } from '../record/audit-log.js';
import { Lock, lockFolder } from '../record/lock.js';
import { type RecordedRun, recordedRuns } from '../record/run-list.js';
import { SCHEDULER } from '../record/run-request.js';
import { Arrivals } from './arrival.js';
import {
  type Due,
  isCloseOf,
  lastDayOf,
  skippedPeriods,
  Timetable,
  type WallTime,
  wallText,
  wallTime,
} from './timetable.js';

const MOST_ATTEMPTS = 3;
const RETRY_MILLISECONDS = 60_000;

/** What the scheduler sets going. Each reports its own outcome, and rejects if the close failed. */
export interface Closer {
  start(period: string): Promise<unknown>;
  resume(runId: string): Promise<unknown>;
  /** Whether the period's extract can be read, and agrees with its control file. */
  agreesWithControl(period: string): Promise<boolean>;
  alert(period: string, message: string): void;
}

/** Why the schedule has not closed a period that is due. */
export interface Holdup {
  readonly text: string;
  readonly refused?: boolean;
}

/**
 * Closes each period that has fallen due and has no run. It remembers nothing that matters: the folders and the log
 * say what is left to do, which is how it catches up after downtime, and how two instances agree.
 */
export class Scheduler {
  private readonly timetables: Timetable[];
  private readonly arrivals: Arrivals;
  private readonly settled = new Set<string>();
  /** The last start that left no run, as when the extract is refused or the database is down. */
  private readonly refusals = new Map<string, { at: number; extract: string; count: number }>();
  private readonly holdups = new Map<string, Holdup>();
  private tasks: ScheduledTask[] = [];
  private sweeping: Promise<void> | undefined;
  private since: WallTime | undefined;

  constructor(
    readonly schedule: ScheduleSettings,
    private readonly source: Settings['portfolio'],
    private readonly out: string,
    private readonly closer: Closer,
    private readonly observer: Observer,
    companions: readonly string[] = [],
  ) {
    this.timetables = schedule.closes.map((close) => new Timetable(close));
    this.arrivals = new Arrivals(source, schedule, (period) => closer.agreesWithControl(period), companions);
  }

  async start(sweepCron = '*/5 * * * * *'): Promise<void> {
    const { catch_up_from, time_zone: timezone, closes } = this.schedule;
    if (!hasLog(this.out)) this.observer.info(`There is no record in ${this.out}, so a new one is begun.`);
    makeFolderAndParents(this.out);
    const first =
      readAuditLog(this.out).find(({ action }) => action === 'scheduled') ??
      (await logAction(this.out, { action: 'scheduled', actor: SCHEDULER }));
    this.since = catch_up_from ? lastDayOf(parsePeriod(catch_up_from)) : wallTime(new Date(first.at), timezone);
    for (const skipped of skippedPeriods(this.schedule)) this.observer.warn(skipped);
    // node-cron skips a late tick and a time in a daylight-saving gap, so a regular sweep stands behind it.
    const sweepAt = (when: string, zone: string): ScheduledTask =>
      cron.schedule(when, () => this.sweep(), { timezone: zone, suppressMissedWarning: true });
    this.tasks = [...closes.map((close) => sweepAt(close.cron, timezone)), sweepAt(sweepCron, 'UTC')];
    void this.sweep();
  }

  async stop(): Promise<void> {
    for (const task of this.tasks.splice(0)) await task.destroy();
    await this.sweeping;
  }

  next(): { period: string; at: string } | undefined {
    const now = this.now();
    const [due] = this.dues(now)
      .filter(({ at }) => at > now)
      .sort((a, b) => a.at - b.at);
    return due && { period: periodText(due.period), at: `${wallText(due.at)} ${this.schedule.time_zone}` };
  }

  /** Every close that has fallen due, and the next of each timetable, in the order of their periods. */
  dues(now: WallTime): Due[] {
    const all: Due[] = [];
    for (const timetable of this.timetables) {
      for (const due of timetable.from(this.since ?? now)) {
        if (due.period.name < (this.schedule.catch_up_from ?? '')) continue;
        all.push(due);
        if (due.at > now) break;
      }
    }
    return all.sort((a, b) => a.period.valuationDate - b.period.valuationDate || a.at - b.at);
  }

  pastDeadline({ at }: Due): boolean {
    return this.now() >= at + this.schedule.wait_minutes * 60_000;
  }

  holdup(period: Period): Holdup | undefined {
    return this.holdups.get(periodText(period));
  }

  sweep(): Promise<void> {
    this.sweeping ??= this.closeWhatIsDue()
      .catch((error) => this.observer.warn(`The schedule could not be checked: ${explanationOf(error)}`))
      .finally(() => (this.sweeping = undefined));
    return this.sweeping;
  }

  now(): WallTime {
    return wallTime(new Date(), this.schedule.time_zone);
  }

  private async closeWhatIsDue(): Promise<void> {
    // In a folder that has gone, every period would look open.
    if (!hasLog(this.out)) return;
    const now = this.now();
    const all = this.dues(now).filter(({ at }) => at <= now);
    const open = all.filter(({ period }) => !this.settled.has(periodText(period)));
    const lock = open.length > 0 ? Lock.take(lockFolder(this.out, SCHEDULER)) : undefined;
    if (!lock) return;
    try {
      // In order, since each period's movement starts from the one before.
      for (const due of open) if (this.tasks.length === 0 || (await this.attend(due, all)) === 'wait') return;
    } finally {
      lock.release();
    }
  }

  private async attend(due: Due, all: readonly Due[]): Promise<'wait' | undefined> {
    const { period } = due;
    const name = periodText(period);
    // A run that is missing or void still counts: a period is never closed twice, on what may be other bases.
    const runs = recordedRuns(this.out).filter((run) => isCloseOf(period, run, this.schedule.time_zone));
    needLog(this.out);
    if (runs.some((run) => run.finished || run.status === 'cancelled')) return void this.settled.add(name);
    if (runs.length > 0) return this.carryOn(runs[0], name);

    const dated = this.source.file?.includes('{period}') ?? this.source.postgres?.query.includes('$1');
    if (!dated && all.some((later) => later.period.valuationDate > period.valuationDate)) {
      const text = `The close of ${name} was missed, and the portfolio now holds a later period. Run it by hand.`;
      this.holdups.set(name, { text });
      await this.alertOnce(name, 'missed', text);
      return void this.settled.add(name);
    }
    const isLate = this.pastDeadline(due);
    const obstacle = await this.arrivals.obstacle(period, isLate);
    if (this.tasks.length === 0) return 'wait';
    needLog(this.out);
    if (!obstacle) return this.startClose(due, name);
    this.holdups.set(name, { text: `${obstacle.text}.` });
    if (obstacle.resting || !isLate) return 'wait';
    await this.alertOnce(
      name,
      'late',
      `The close of ${name} is past its deadline: ${obstacle.text}. It starts once the extract is ready.`,
    );
    return undefined;
  }

  /** A refused file is tried again when it is replaced; a database, at growing intervals. */
  private async startClose({ period }: Due, name: string): Promise<'wait' | undefined> {
    const extract = this.arrivals.stampOf(period);
    const refusal = this.refusals.get(name);
    const count = refusal?.extract === extract ? refusal.count : 0;
    if (refusal && count > 0 && Date.now() < refusal.at + RETRY_MILLISECONDS * 4 ** Math.min(count, 5))
      return undefined;
    try {
      this.holdups.delete(name);
      await this.closer.start(name);
      return undefined;
    } catch (error) {
      this.holdups.set(name, { text: explanationOf(error), refused: true });
      this.refusals.set(name, { at: Date.now(), extract, count: count + 1 });
      return 'wait';
    }
  }

  private async carryOn({ run_id, status }: RecordedRun, name: string): Promise<'wait' | undefined> {
    if (status === 'running') return 'wait';
    const own = readAuditLog(this.out).filter((entry) => entry.run_id === run_id);
    const count = (...actions: string[]): number => own.filter(({ action }) => actions.includes(action)).length;
    // Being stopped for a restart uses up no attempt; a crash does.
    if (count('started', 'resumed') - count('interrupted') >= MOST_ATTEMPTS) {
      await this.alertOnce(
        name,
        'gave_up',
        `Run ${run_id} of ${name} has failed ${MOST_ATTEMPTS} times. Mend the cause, then resume it.`,
      );
      return undefined;
    }
    const last = Math.max(Date.parse((own.at(-1) as AuditEntry)?.at) || 0, this.refusals.get(run_id)?.at ?? 0);
    if (status === 'failed' && Date.now() < last + RETRY_MILLISECONDS) return 'wait';
    return this.closer.resume(run_id).then(
      () => undefined,
      () => void this.refusals.set(run_id, { at: Date.now(), extract: '', count: 1 }),
    );
  }

  private async alertOnce(period: string, kind: string, message: string): Promise<void> {
    const said = ({ action, period: its, details }: AuditEntry): boolean =>
      action === 'alerted' && its === period && details?.kind === kind;
    if (readAuditLog(this.out).some(said)) return;
    // The alert comes first: a crash between the two repeats it, and never loses it.
    this.closer.alert(period, message);
    await logAction(this.out, { action: 'alerted', actor: SCHEDULER, period, details: { kind, message } });
  }
}
