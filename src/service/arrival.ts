import { statSync } from 'node:fs';
import { forPeriod, type Period } from '../calendar/period.js';
import { fileStamp, unlessMissing } from '../files/disk.js';
import { lastDayOf, wallTime } from './timetable.js';

/** Watches for extracts. A file is ready once its size and time have stood still for a while. */
export class Arrivals {
  private readonly seen = new Map<string, { stamp: string; since: number; changed: boolean }>();

  constructor(
    private readonly template: string,
    private readonly timeZone: string,
    private readonly settleSeconds: number,
  ) {}

  /** Why the period's extract is not ready, if it is not. */
  obstacle(period: Period): string | undefined {
    const path = forPeriod(this.template, period);
    const file = unlessMissing(() => statSync(path));
    if (!file?.size) {
      this.seen.delete(path);
      return `${path} has not arrived`;
    }
    if (path === this.template && wallTime(file.mtime, this.timeZone) < lastDayOf(period)) {
      return `${path} is older than the valuation date, so it is an earlier period's extract`;
    }
    const stamp = fileStamp(file);
    if (this.seen.get(path)?.stamp !== stamp)
      this.seen.set(path, { stamp, since: Date.now(), changed: this.seen.has(path) });
    const still = Date.now() - (this.seen.get(path)?.since ?? 0);
    return still < this.settleSeconds * 1000 ? `${path} is still being written` : undefined;
  }

  /** It has not changed since it was first seen, and only needs watching a little longer. */
  isResting(period: Period): boolean {
    return this.seen.get(forPeriod(this.template, period))?.changed === false;
  }
}
