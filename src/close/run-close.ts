import { dirname, join, resolve } from 'node:path';
import { parsePeriod } from '../calendar/period.js';
import type { Configuration } from '../configuration/configuration.js';
import { claimsSource, controlPath, portfolioSource } from '../configuration/configured-portfolio.js';
import { withCurves } from '../configuration/curves.js';
import { asJson, makeFolder, remove, rename, replaceFile } from '../files/disk.js';
import type { ControlFile } from '../portfolio/control-file.js';
import type { FileKind } from '../portfolio/file-kind.js';
import { stamped } from '../portfolio/snapshot.js';
import { archiveConfiguration } from '../record/archive.js';
import { logAction, needLog } from '../record/audit-log.js';
import { RUN_FILES } from '../record/manifest.js';
import { actorOr, newRunId, type RunRequest } from '../record/run-request.js';
import { PARTIAL } from '../record/runs.js';
import { openingManifest, withRateFiles } from './exchange/run-rates.js';
import { archiveReported, reportedPath } from './parallel/reported-input.js';
import { previousRun } from './previous-run.js';
import { type CloseResult, type RunOptions, runAttempt } from './run-attempt.js';
import { withAdjustments } from './technical/other-reserves.js';

export interface CloseOptions extends RunOptions {
  readonly configuration: Configuration;
  /** `2025-12`, `2025-Q4` or `2025`. */
  readonly period: string;
  /** In place of the configuration's. */
  readonly portfolio?: string;
  readonly control?: string;
  /** Likewise the claims register, and its control file. */
  readonly claims?: string;
  readonly claimsControl?: string;
  /** The old system's figures, for a parallel run. */
  readonly reported?: string;
  readonly reason?: string;
  /** The run that the movement starts from, or `none`. */
  readonly previous?: string;
}

/** What the service and reruns add to a run's record. */
export type Provenance = Pick<
  RunRequest,
  | 'rerun_of'
  | 'scheduled'
  | 'request_key'
  | 'extract'
  | 'control_file'
  | 'reported_file'
  | 'claims_extract'
  | 'claims_control_file'
>;

async function controlAt(path: string | undefined, amount: FileKind['amount']): Promise<ControlFile | undefined> {
  return path ? (await import('../portfolio/control-file.js')).readControlFile(path, amount) : undefined;
}

export async function runClose(options: CloseOptions, provenance: Provenance = {}): Promise<CloseResult> {
  const period = parsePeriod(options.period);
  const statutory = await withAdjustments(await withCurves(options.configuration, period), period);
  const [withFiles, ifrs17_unread] = statutory.settings.ifrs17
    ? await (await import('./ifrs17/ifrs17-run.js')).withIfrs17Files(statutory, period)
    : [statutory];
  const { settings } = withFiles;
  const out = resolve(options.out ?? settings.out ?? 'reports');
  const source = stamped(portfolioSource(settings, options.portfolio, period));
  const register = claimsSource(settings, options.claims, period);
  const claims_source = register && stamped(register, 'claims register');
  const control_file = controlPath(settings.portfolio, options.control, period);
  const claims_control_file = controlPath(settings.claims, options.claimsControl, period);
  const controls = {
    control: await controlAt(control_file, 'sum_assured'),
    claims_control: await controlAt(claims_control_file, 'amount'),
  };
  const reported_file = reportedPath(
    settings,
    options.reported,
    period,
    options.reported !== undefined && !provenance.rerun_of,
  );
  const now = new Date();
  const previous_run = previousRun(out, period, options.previous);
  const configuration = settings.reporting_currency
    ? await withRateFiles(withFiles, period, openingManifest(out, previous_run))
    : withFiles;
  const run_id = newRunId(now);
  const actor = actorOr(options.by);
  const reason = options.reason?.trim() || undefined;
  const place = { run_id, period: period.name, directory: join(out, period.name, run_id + PARTIAL), finished: false };

  const mayBeginRecord = !provenance.scheduled;

  // The folder appears with its configuration and tables in it, so any run that is listed can be resumed.
  async function begin(): Promise<RunRequest> {
    const draft = join(out, `.starting-${run_id}`);
    if (!mayBeginRecord) needLog(out);
    try {
      makeFolder(draft);
      const request: RunRequest = {
        format: 1,
        rules: configuration.assumptions.rules,
        run_id,
        period: period.name,
        period_kind: period.kind,
        started_by: actor,
        started_at: now.toISOString(),
        reason,
        control_file,
        reported_file,
        claims_source,
        claims_control_file,
        ...provenance,
        previous_run,
        previous_named: options.previous === undefined ? undefined : true,
        ifrs17_unread,
        source,
        inputs: [
          ...archiveConfiguration(draft, configuration, controls),
          ...(await archiveReported(draft, reported_file, period)),
        ],
      };
      replaceFile(join(draft, RUN_FILES.request), asJson(request));
      const details = { period_kind: period.kind, rerun_of: provenance.rerun_of, scheduled: provenance.scheduled };
      await logAction(out, { action: 'started', actor, run_id, period: period.name, reason, details });
      makeFolder(dirname(place.directory));
      rename(draft, place.directory);
      return request;
    } finally {
      remove(draft);
    }
  }
  const portfolioBytes = 'file' in source && source.stamp ? Number.parseInt(source.stamp, 10) : undefined;
  return runAttempt({ out, place, configuration, actor, first: true, mayBeginRecord, portfolioBytes, begin }, options);
}
