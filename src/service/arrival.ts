import { statSync } from 'node:fs';
import { fileAndSheet } from '../basis/tables/table-cache.js';
import { forPeriod, type Period, periodText } from '../calendar/period.js';
import type { Configuration } from '../configuration/configuration.js';
import type { Settings } from '../configuration/schema.js';
import type { ScheduleSettings } from '../configuration/service-schema.js';
import { fileStamp, unlessMissing } from '../files/disk.js';
import { lastDayOf, wallTime } from './timetable.js';

/** Why a period's close cannot start. */
export interface Obstacle {
  readonly text: string;
  /** The files have not changed since they were first seen, and only need watching a little longer. */
  readonly resting?: boolean;
}

/** The files besides the portfolio's that each close needs afresh. A standing file of adjustments is none of them. */
export function companionFiles({
  settings: { claims, adjustments },
  locate,
}: Configuration): { what: string; path: string }[] {
  const { file } = fileAndSheet((typeof adjustments === 'object' ? adjustments.file : adjustments) ?? '', undefined);
  const files = {
    'claims register': claims?.file,
    'control file of the claims': claims?.control,
    'adjustments file': file.includes('{period}') ? locate(file) : undefined,
  };
  return Object.entries(files).flatMap(([what, path]) => (path ? { what, path } : []));
}

/** Watches for extracts. One is whole once it agrees with its control file, or without one, once it has stood still. */
export class Arrivals {
  private readonly seen = new Map<string, { stamp: string; since: number; changed: boolean; agrees?: boolean }>();
  private readonly templates: string[];

  constructor(
    private readonly source: Settings['portfolio'],
    private readonly schedule: ScheduleSettings,
    private readonly agreesWithControl: (period: string) => Promise<boolean>,
    private readonly companions: readonly string[] = [],
  ) {
    this.templates = [source.file, source.control, ...companions].filter((template) => template !== undefined);
  }

  /** Changes when the period's extract or control file does. */
  stampOf(period: Period): string {
    const files = this.templates.map((template) => unlessMissing(() => statSync(forPeriod(template, period))));
    return files.map((file) => file && fileStamp(file)).join();
  }

  /** Past the deadline, an extract that has stood still is valued even if it disagrees, and the run has the finding. */
  async obstacle(period: Period, pastDeadline: boolean): Promise<Obstacle | undefined> {
    const name = periodText(period);
    const [absence] = this.templates.flatMap((template) => this.absence(template, period) ?? []);
    if (absence) this.seen.delete(name);
    if (absence || this.templates.length === 0) return absence ? { text: absence } : undefined;

    const [stamp, known] = [this.stampOf(period), this.seen.get(name)];
    const seen = known?.stamp === stamp ? known : { stamp, since: Date.now(), changed: known !== undefined };
    this.seen.set(name, seen);
    const path = forPeriod(this.templates[0], period);
    if (this.source.file && this.source.control) {
      seen.agrees ??= await this.agreesWithControl(name);
      const isAlone = this.companions.length === 0;
      if (seen.agrees && isAlone && stamp === this.stampOf(period)) return undefined;
      const other = isAlone ? '' : ', or "reserves check" finds a fault in the claims or adjustments';
      if (!pastDeadline && (isAlone || !seen.agrees))
        return { text: `${path} does not agree with its control file${other}` };
    }
    const isStill = Date.now() - seen.since >= this.schedule.settle_seconds * 1000 && stamp === this.stampOf(period);
    return isStill
      ? undefined
      : {
          text: `${path}${this.companions.length > 0 ? ', or a file that goes with it,' : ''} is still being written`,
          resting: !seen.changed,
        };
  }

  private absence(template: string, period: Period): string | undefined {
    const path = forPeriod(template, period);
    const file = unlessMissing(() => statSync(path));
    if (!file?.size) return `${path} has not arrived`;
    const isOld = path === template && wallTime(file.mtime, this.schedule.time_zone) < lastDayOf(period);
    return isOld ? `${path} is older than the valuation date, so it is an earlier period's` : undefined;
  }
}
