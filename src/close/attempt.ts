import { join } from 'node:path';
import { type Period, periodNamed } from '../calendar/period.js';
import type { Configuration } from '../configuration/configuration.js';
import type { Executor } from '../execution/executor.js';
import { asJson, replaceFile } from '../files/disk.js';
import type { RunRequest } from '../record/run-request.js';
import { type Progress, type RunPlace, type RunState, STATE_FILE } from '../record/runs.js';
import type { Observer } from './observer.js';

const SAVE_EVERY_MILLISECONDS = 1000;

/** One try at a run, first or resumed, by the process that holds its lock. */
export class Attempt {
  readonly period: Period;
  /** Scratch space and unfinished results. It is gone from a finished run. */
  readonly work: string;
  private lastSaved = Number.NEGATIVE_INFINITY;

  constructor(
    readonly out: string,
    readonly place: RunPlace,
    public request: RunRequest,
    readonly configuration: Configuration,
    readonly executor: Executor,
    readonly observer: Observer,
    readonly actor: string,
    readonly signal: AbortSignal,
  ) {
    this.period = periodNamed(request.period, request.period_kind);
    this.work = join(place.directory, 'work');
  }

  /** Where a result is written, until the run is published. */
  working(name: string): string {
    return join(this.work, `${name.replace(/\.\w+$/, '')}.part`);
  }

  /** Tells the observer at once, and the folder every second, when `save` is called too. */
  progress(stage: Progress['stage'], rows: number, share: number, save?: () => void): void {
    const { workers, waiting } = this.executor;
    const progress = { stage, rows, share, workers, waiting };
    this.observer.progress?.(progress);
    if (stage !== 'reporting' && performance.now() - this.lastSaved < SAVE_EVERY_MILLISECONDS) return;
    save?.();
    this.setState({ progress });
    this.lastSaved = performance.now();
  }

  setState(state: RunState): void {
    replaceFile(join(this.place.directory, STATE_FILE), asJson(state), false);
  }
}
