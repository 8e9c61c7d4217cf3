import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CheckResult } from '../close/check-portfolio.js';
import { readJson, unlessMissing } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { readAuditLog } from '../record/audit-log.js';
import { Lock, lockFolder } from '../record/lock.js';
import { RUN_FILES } from '../record/manifest.js';
import type { RunRequest } from '../record/run-request.js';
import { manifestOf, type RunPlace, requestOf, runPlaces } from '../record/runs.js';
import { extractOf, listRuns, type RunListing } from '../record/staleness.js';
import { type CalendarEntry, closeCalendar } from '../service/close-calendar.js';
import type { Service } from '../service/service.js';
import { Access } from './access.js';
import { Refusal } from './route.js';
import { Uploads } from './uploads.js';

/** A new run of a period, or a rerun of `run`. */
export interface Order {
  readonly period?: string;
  readonly run?: string;
  readonly reason?: string;
  readonly upload_id?: string;
  /** A rerun takes today's configuration, not the run's own. */
  readonly current_config?: boolean;
  /** A rerun takes the period's extract as it is now, not the archived copy. */
  readonly current_extract?: boolean;
}

/** What the pages and the API both do, on the code of the commands. */
export class Backend {
  readonly out: string;
  readonly access: Access;
  readonly uploads: Uploads;
  /** Of the times that the pages show. */
  readonly timeZone: string;

  constructor(readonly service: Service) {
    const { upload_mb, behind_https } = service.configuration.settings.console;
    this.out = service.out;
    this.timeZone = service.configuration.settings.schedule?.time_zone ?? 'UTC';
    this.access = new Access(service.out, behind_https);
    this.uploads = new Uploads(service.out, upload_mb);
  }

  /** Only a whole id will do: a request cannot name a folder. */
  place(runId: string): RunPlace {
    const place = runPlaces(this.out).find(({ run_id }) => run_id === runId);
    if (place) return place;
    throw new Refusal(404, `Run ${this.run(runId).run_id} is in the log, but its folder is missing.`);
  }

  finished(runId: string): RunPlace {
    const place = this.place(runId);
    if (!place.finished) throw new Refusal(409, `Run ${runId} has not finished.`);
    return place;
  }

  /** Also one that only the log records. */
  run(runId: string, runs: readonly RunListing[] = listRuns(this.out)): RunListing {
    const run = runs.find(({ run_id }) => run_id === runId);
    if (run) return run;
    const refused = readAuditLog(this.out).find(({ action, run_id }) => action === 'refused' && run_id === runId);
    throw refused
      ? new Refusal(410, `The run was refused, and left nothing. ${refused.details?.message}`)
      : new Refusal(404, 'There is no such run.');
  }

  calendar(runs: readonly RunListing[]): CalendarEntry[] {
    return closeCalendar(this.out, runs, this.service.scheduler);
  }

  /** One of the files that the manifest lists, and really in the run's folder. The archived inputs are not offered. */
  fileOf(runId: string, name: string): string {
    const place = this.finished(runId);
    const listed = name === RUN_FILES.manifest || manifestOf(place).outputs.some((output) => output.name === name);
    const path = listed ? unlessMissing(() => realpathSync(join(place.directory, name))) : undefined;
    if (!path || dirname(path) !== realpathSync(place.directory)) throw new Refusal(404, 'The run has no such file.');
    return path;
  }

  check(order: Order): Promise<CheckResult> {
    const { period, run, current_config } = order;
    const own = {
      period,
      run: run && this.place(run).run_id,
      portfolio: this.portfolioOf(order),
      claims: run && this.mendingOf(run, 'claims'),
      currentConfig: current_config,
    };
    return this.service.launcher.launch('check', own);
  }

  /** In place of the configured or archived one. */
  portfolioOf({ run, upload_id, current_extract }: Order): string | undefined {
    if (upload_id || !run || !current_extract) return this.uploads.pathOf(upload_id);
    const extract = extractOf(requestOf(this.place(run)));
    if (!extract) throw new Refusal(409, `Run ${run} was not made from an extract of its own period. Upload one.`);
    return extract.file;
  }

  /** A rerun keeps an opening run that was named, and its claims register, unless that is why the run is stale. */
  private mendingOf(runId: string, what: 'previous' | 'claims'): string | undefined {
    return this.run(runId).stale_because.find((cause) => cause[what])?.[what];
  }

  /** Returns once the run is on record. The key is stored with the run, so a repeat finds it even after a restart. */
  async start(order: Order, by: string, key: string | undefined): Promise<{ run_id: string; repeated: boolean }> {
    const lock = await Lock.wait(lockFolder(this.out, 'requests'), 60);
    try {
      const keyHash = key && sha256(JSON.stringify([by, key]));
      // A stored key must go on matching, so a newer option joins the list only when it is given.
      const asked = [order.period, order.run, order.reason, order.upload_id, order.current_config];
      const request_key =
        keyHash && `${keyHash} ${sha256(JSON.stringify(order.current_extract ? [...asked, true] : asked))}`;
      for (const { run_id, directory } of keyHash ? runPlaces(this.out) : []) {
        const earlier = readJson<RunRequest>(join(directory, RUN_FILES.request))?.request_key;
        if (earlier === request_key) return { run_id, repeated: true };
        if (earlier?.startsWith(`${keyHash} `))
          throw new Refusal(422, 'That idempotency key was used for a different request.');
      }
      const { period = '', run, reason = '', upload_id, current_config: currentConfig } = order;
      const own = { by, reason, portfolio: this.portfolioOf(order), provenance: { request_key } };
      const run_id = await new Promise<string>((recorded, failed) => {
        const closing = run
          ? this.service.close(
              'rerun',
              {
                ...own,
                run: this.place(run).run_id,
                currentConfig,
                previous: this.mendingOf(run, 'previous'),
                claims: this.mendingOf(run, 'claims'),
              },
              recorded,
            )
          : this.service.close('run', { ...own, period }, recorded);
        closing.then(() => this.uploads.remove(upload_id), failed);
      });
      return { run_id, repeated: false };
    } finally {
      lock.release();
    }
  }

  resume(runId: string, by: string): Promise<unknown> {
    const { run_id, status, finished } = this.run(runId);
    if (finished || status === 'running' || status === 'cancelled')
      throw new Refusal(409, `Run ${run_id} is ${status}, so there is nothing to resume.`);
    return new Promise((recorded, failed) =>
      this.service.close('resume', { run: run_id, by }, recorded).then(recorded, failed),
    );
  }
}
