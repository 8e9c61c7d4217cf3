import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CheckResult } from '../close/check-portfolio.js';
import { readJson, unlessMissing } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { readAuditLog } from '../record/audit-log.js';
import { Lock, lockFolder } from '../record/lock.js';
import { RUN_FILES } from '../record/manifest.js';
import type { RunRequest } from '../record/run-request.js';
import { describeRun, listRuns, manifestOf, type RunListing, type RunPlace, runPlaces } from '../record/runs.js';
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
}

export interface PeriodListing {
  readonly period: string;
  /** The approved run, else the latest finished. */
  readonly record: RunListing | undefined;
  readonly runs: readonly RunListing[];
}

/** What the pages and the API both do, on the code of the commands. */
export class Backend {
  readonly out: string;
  readonly access: Access;
  readonly uploads: Uploads;

  constructor(readonly service: Service) {
    const { upload_mb, behind_https } = service.configuration.settings.console;
    this.out = service.out;
    this.access = new Access(service.out, behind_https);
    this.uploads = new Uploads(service.out, upload_mb);
  }

  /** Only a whole id will do: a request cannot name a folder. */
  place(runId: string): RunPlace {
    const place = runPlaces(this.out).find(({ run_id }) => run_id === runId);
    if (place) return place;
    const refused = readAuditLog(this.out).find(({ action, run_id }) => action === 'refused' && run_id === runId);
    throw refused
      ? new Refusal(410, `The run was refused, and left nothing. ${refused.details?.message}`)
      : new Refusal(404, 'There is no such run.');
  }

  finished(runId: string): RunPlace {
    const place = this.place(runId);
    if (!place.finished) throw new Refusal(409, `Run ${runId} has not finished.`);
    return place;
  }

  run(runId: string): RunListing {
    return describeRun(this.out, this.place(runId));
  }

  /** Latest first. */
  periods(): PeriodListing[] {
    const all = listRuns(this.out);
    return [...new Set(all.map(({ period }) => period))]
      .sort()
      .reverse()
      .map((period) => {
        const runs = all.filter((run) => run.period === period);
        return { period, runs, record: runs.find((run) => run.approved) ?? runs.find((run) => run.counts) };
      });
  }

  /** One of the files that the manifest lists, and really in the run's folder. The archived inputs are not offered. */
  fileOf(runId: string, name: string): string {
    const place = this.finished(runId);
    const listed = name === RUN_FILES.manifest || manifestOf(place).outputs.some((output) => output.name === name);
    const path = listed ? unlessMissing(() => realpathSync(join(place.directory, name))) : undefined;
    if (!path || dirname(path) !== realpathSync(place.directory)) throw new Refusal(404, 'The run has no such file.');
    return path;
  }

  check({ period, run, upload_id, current_config }: Order): Promise<CheckResult> {
    const own = {
      period,
      run: run && this.place(run).run_id,
      portfolio: this.uploads.pathOf(upload_id),
      currentConfig: current_config,
    };
    return this.service.launcher.launch('check', own);
  }

  /** Returns once the run is on record. The key is stored with the run, so a repeat finds it even after a restart. */
  async start(order: Order, by: string, key: string | undefined): Promise<{ run_id: string; repeated: boolean }> {
    const lock = await Lock.wait(lockFolder(this.out, 'requests'), 60);
    try {
      const keyHash = key && sha256(JSON.stringify([by, key]));
      const request_key =
        keyHash &&
        `${keyHash} ${sha256(JSON.stringify([order.period, order.run, order.reason, order.upload_id, order.current_config]))}`;
      for (const { run_id, directory } of keyHash ? runPlaces(this.out) : []) {
        const earlier = readJson<RunRequest>(join(directory, RUN_FILES.request))?.request_key;
        if (earlier === request_key) return { run_id, repeated: true };
        if (earlier?.startsWith(`${keyHash} `))
          throw new Refusal(422, 'That idempotency key was used for a different request.');
      }
      const { period = '', run, reason = '', upload_id, current_config: currentConfig } = order;
      const own = { by, reason, portfolio: this.uploads.pathOf(upload_id), provenance: { request_key } };
      const run_id = await new Promise<string>((recorded, failed) => {
        const closing = run
          ? this.service.close('rerun', { ...own, run: this.place(run).run_id, currentConfig }, recorded)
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
