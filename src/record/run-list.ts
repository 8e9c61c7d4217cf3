import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { PeriodKind } from '../calendar/period.js';
import { fromJson, readJson, unlessMissing } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { addsToPolicies } from '../valuation/technical/technical-lines.js';
import { type AuditEntry, readLogAndLosses } from './audit-log.js';
import { sealsOf } from './check-files.js';
import { isLocked, lockFolder } from './lock.js';
import { type Manifest, type ReviewFinding, RUN_FILES } from './manifest.js';
import type { Origin, RunRequest } from './run-request.js';
import { noSuchRun, PARTIAL, type RunPlace, type RunState, runNamed, runPlaces, stateOf } from './runs.js';

/** What a run's folder says of it. If the folder is gone, what the log says. */
interface RunFacts extends RunPlace, Partial<Origin>, Omit<RunState, 'status'> {
  readonly period_kind?: PeriodKind;
  readonly status: Manifest['status'] | NonNullable<RunState['status']> | 'running' | 'damaged';
  readonly counts?: Manifest['counts'];
  /** Empty until the run has finished. */
  readonly totals: Manifest['totals'];
  /** The whole company, where the run has a reporting currency. */
  readonly company_total?: { readonly currency: string; readonly reserve: string };
  /** By currency, gross, where they are more than the policies' reserves. */
  readonly technical_totals?: Readonly<Record<string, string>>;
  /** With IFRS 17: a hash of the state that it passes on. */
  readonly ifrs17_sha256?: string;
  /** Rows of the claims register. */
  readonly claims_rejected?: number;
  readonly review: readonly ReviewFinding[];
  readonly finished_at?: string;
  readonly portfolio_sha256?: string;
  /** The log records it, and its folder is gone. */
  readonly missing: boolean;
  /** Its personal data is gone, and its totals and hashes stay. */
  readonly pruned: boolean;
}

/** With what has been decided about it since. */
export interface RecordedRun extends RunFacts {
  /** It is the run of record of its period and kind. */
  readonly approved: boolean;
  readonly approved_by?: string;
  readonly approved_at?: string;
  /** How an approval that it once had came to an end. `lost` is from the log, with nothing approved since. */
  readonly approval_ended?: 'superseded' | 'voided' | 'lost';
  /** It has findings, and nobody has approved or voided it. */
  readonly needs_review: boolean;
  readonly voided: boolean;
  readonly archived_to?: string;
}

export type Close = Pick<RunFacts, 'period' | 'period_kind'>;

/** Where the kind is unknown, as for a missing run of an early release, it may be any. */
export function isSameClose(a: Close, b: Close): boolean {
  return a.period === b.period && (!a.period_kind || !b.period_kind || a.period_kind === b.period_kind);
}

export function haveSameTotals(a: RecordedRun, b: RecordedRun): boolean {
  return isDeepStrictEqual(
    [a.totals, a.company_total, a.technical_totals, a.ifrs17_sha256],
    [b.totals, b.company_total, b.technical_totals, b.ifrs17_sha256],
  );
}

/** It has figures that can be opened from, compared with or approved. */
export const isUsable = (run: RecordedRun): boolean => run.counts !== undefined && !run.missing && !run.voided;

const NOTHING_YET = { totals: {}, review: [], missing: false, pruned: false };

/** The part of a manifest that the log keeps, in case the folder goes. */
export function resultsOf(manifest: Manifest): Partial<RunFacts> {
  const { status, period_kind, counts, totals, inputs, reporting, claims, technical_reserves = {} } = manifest;
  const portfolio_sha256 = inputs?.find(({ role }) => role === 'portfolio')?.sha256;
  const company = reporting && { company_total: { currency: reporting.currency, reserve: reporting.total.reserve } };
  const technical = addsToPolicies(technical_reserves) && {
    technical_totals: Object.fromEntries(Object.entries(technical_reserves).map(([code, { total }]) => [code, total])),
  };
  const rejected = claims && { claims_rejected: claims.counts.rejected };
  const state = manifest.outputs?.find(({ name }) => name === RUN_FILES.ifrs17_state);
  const ifrs17 = state && { ifrs17_sha256: state.sha256 };
  return { status, period_kind, counts, totals, ...company, ...technical, ...rejected, ...ifrs17, portfolio_sha256 };
}

/** The whole company's reserve, where that says more than the totals by currency do. */
export function companyTotalOf({
  totals,
  company_total,
}: Pick<RunFacts, 'totals' | 'company_total'>): RunFacts['company_total'] {
  return Object.keys(totals).some((code) => code !== company_total?.currency) ? company_total : undefined;
}

type Seals = ReturnType<typeof sealsOf>;

const bears = (hash: string, { sealed, pruning }: Seals): boolean =>
  [undefined, hash].includes(sealed) || hash === pruning?.rewritten[RUN_FILES.manifest];

function fromFolder(out: string, place: RunPlace, seals: Seals): RunFacts {
  const request = readJson<RunRequest>(join(place.directory, RUN_FILES.request));
  const { period_kind, started_by, started_at, reason, rerun_of, scheduled } = request ?? {};
  const origin = { ...place, period_kind, started_by, started_at, reason, rerun_of, scheduled, ...NOTHING_YET };
  if (!place.finished) {
    const running = isLocked(lockFolder(out, place.run_id));
    const state = stateOf(place);
    const whole = place.directory.slice(0, -PARTIAL.length);
    if (existsSync(whole)) return fromFolder(out, { ...place, directory: whole, finished: true }, seals);
    return { ...origin, ...state, status: running ? 'running' : (state.status ?? 'interrupted') };
  }
  const bytes = unlessMissing(() => readFileSync(join(place.directory, RUN_FILES.manifest))) ?? Buffer.alloc(0);
  const manifest = fromJson<Manifest>(String(bytes));
  if (!manifest?.totals) return { ...origin, status: 'damaged', message: 'Its manifest is missing or damaged.' };
  if (manifest.period !== place.period || manifest.run_id !== place.run_id) {
    return { ...origin, status: 'damaged', message: `Its files belong in ${manifest.period}/${manifest.run_id}.` };
  }
  const { status, review = [], finished_at, pruned = false } = manifest;
  // The log is read again, in case the run has just been pruned.
  const hash = sha256(bytes);
  if (!bears(hash, seals) && !bears(hash, sealsOf(place.run_id, readLogAndLosses(out))))
    return { ...origin, pruned, status: 'damaged', message: `${RUN_FILES.manifest} has been altered.` };
  return { ...origin, ...resultsOf(manifest), status, review, finished_at, pruned };
}

const STEPS = ['started', 'resumed', 'finished', 'interrupted', 'failed', 'refused', 'cancelled'];

/** Only a run that had come to an end is missed. */
function fromLog(out: string, run_id: string, own: readonly AuditEntry[]): RunFacts | undefined {
  const last = own.findLast(({ action }) => STEPS.includes(action));
  if (!last?.period || !['finished', 'cancelled'].includes(last.action)) return undefined;
  const start = own.find(({ action }) => action === 'started');
  const { manifest_sha256, ...details } = { ...start?.details, ...last.details };
  const finished = last.action === 'finished';
  return {
    run_id,
    period: last.period,
    directory: resolve(out, last.period, run_id + (finished ? '' : PARTIAL)),
    finished,
    started_by: start?.actor,
    started_at: start?.at,
    reason: start?.reason,
    ...NOTHING_YET,
    status: 'cancelled',
    ...(details as Partial<RunFacts>),
    finished_at: finished ? last.at : undefined,
    missing: true,
  };
}

/** Every run of the folder or of its log, newest first. */
export function recordedRuns(out: string): RecordedRun[] {
  // The log is read first: a run that it shows as finished has its folder by then.
  const { entries, lost } = readLogAndLosses(out);
  const byRun = new Map<string, AuditEntry[]>();
  for (const entry of entries) if (entry.run_id) byRun.set(entry.run_id, [...(byRun.get(entry.run_id) ?? []), entry]);
  const seals = (id: string): Seals => sealsOf(id, { entries: byRun.get(id) ?? [], lost });
  const present = runPlaces(out, entries).map((place) => fromFolder(out, place, seals(place.run_id)));
  const ids = new Set(present.map(({ run_id }) => run_id));
  const missing = [...byRun].flatMap(([id, own]) => (!ids.has(id) && fromLog(out, id, own)) || []);
  const all = [...present, ...missing].sort((a, b) => (a.run_id < b.run_id ? 1 : -1));

  const kinds = new Map(all.map((run) => [run.run_id as string | undefined, run.period_kind]));
  const isApproval = ({ action }: AuditEntry): boolean => action === 'approved';
  const [approvals, lostApprovals] = [entries.filter(isApproval), lost.filter(isApproval)];
  return all.map((run) => {
    const own = (wanted: string): AuditEntry | undefined =>
      byRun.get(run.run_id)?.findLast(({ action }) => action === wanted);
    const isRival = ({ period, run_id }: AuditEntry): boolean =>
      period === run.period && kinds.get(run_id) === run.period_kind;
    const [latest, latestLost] = [approvals.findLast(isRival), lostApprovals.findLast(isRival)];
    const voided = own('voided') !== undefined;
    const approval = run.finished && !voided && latest?.run_id === run.run_id ? latest : undefined;
    const isLost = latestLost?.run_id === run.run_id && latestLost.at > (latest?.at ?? '');
    const ending = latest?.run_id === run.run_id ? 'voided' : 'superseded';
    return {
      ...run,
      approved: approval !== undefined,
      approved_by: approval?.actor,
      approved_at: approval?.at,
      approval_ended: approval ? undefined : isLost && !voided ? 'lost' : own('approved') && ending,
      needs_review: run.review.length > 0 && !own('approved') && !voided,
      voided,
      archived_to: seals(run.run_id).pruning?.to ?? (own('archived')?.details?.to as string | undefined),
    };
  });
}

/** Unlike `findRun`, it also finds a run whose folder is gone. */
export function recordedRun<Run extends RecordedRun>(out: string, runs: readonly Run[], name: string): Run {
  const run = runNamed(runs, name);
  if (!run) throw noSuchRun(out, name);
  return run;
}
