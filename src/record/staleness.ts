import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { closeName, periodNamed } from '../calendar/period.js';
import { systemCodeOf } from '../errors.js';
import { fileStamp, readJson } from '../files/disk.js';
import { sha256OfFileNow } from '../files/hashes.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import { haveSameTotals, isSameClose, isUsable, type RecordedRun, recordedRuns } from './run-list.js';
import { approvedRun, isRunOfRecord, lastApproved, openingRun, periodBefore } from './run-of-record.js';
import { type ExtractStamp, NO_PREVIOUS, type RunRequest } from './run-request.js';

export interface StaleCause {
  readonly code: 'opening_changed' | 'extract_changed' | 'claims_changed' | 'approval_changed';
  readonly text: string;
  /** The run that it would open from now. */
  readonly opening?: string;
  /** What a rerun must be given as `--previous`, `--portfolio` or `--claims`, if anything. */
  readonly previous?: string;
  readonly portfolio?: string;
  readonly claims?: string;
}

export interface RunListing extends RecordedRun {
  /** Something that it was made from has changed since. */
  readonly stale: boolean;
  readonly stale_because: readonly StaleCause[];
}

/** When it came to be preferred. */
const standsSince = (run: RecordedRun): string => run.approved_at ?? run.finished_at ?? '';

function openingChange(runs: readonly RecordedRun[], request: RunRequest): StaleCause | undefined {
  const period = periodNamed(request.period, request.period_kind);
  const used = runs.find(({ run_id }) => run_id === request.previous_run);
  const usual = openingRun(runs, period);
  const instead = (run: RecordedRun | undefined): string | undefined =>
    request.previous_named ? (run?.run_id ?? NO_PREVIOUS) : undefined;
  if (used?.voided)
    return {
      code: 'opening_changed',
      text: `It opens from run ${used.run_id}, which is void.`,
      opening: usual?.run_id,
      previous: instead(usual),
    };
  // A run that the user named gives way only to a later approval of the same close.
  const current = request.previous_named ? used && approvedRun(runs, used) : usual;
  if (!current || current.run_id === request.previous_run || standsSince(current) <= request.started_at)
    return undefined;
  if (![periodBefore(period), used?.period].includes(current.period)) return undefined;
  if (used && !isSameClose(used, current) && haveSameTotals(used, current)) return undefined;
  const from = request.previous_run ? `run ${request.previous_run}${used ? ` of ${closeName(used)}` : ''}` : 'no run';
  const since = current.approved ? 'has been approved' : 'has finished';
  const text = `It opens from ${from}, and run ${current.run_id} of ${closeName(current)} ${since} since.`;
  return { code: 'opening_changed', text, opening: current.run_id, previous: instead(current) };
}

/** A file is one period's own if its path names that period. A run's archive, or an upload, is only a copy. */
function ownFile(source: RunRequest['claims_source'], period: string): ExtractStamp | undefined {
  if (!source || !('file' in source)) return undefined;
  return source.file.includes(period) && !/inputs[/\\](portfolio|claims)|\.uploads/.test(source.file)
    ? source
    : undefined;
}

export const extractOf = ({ extract, source, period }: RunRequest): ExtractStamp | undefined =>
  extract ?? ownFile(source, period);

export const registerOf = ({ claims_extract, claims_source, period }: RunRequest): ExtractStamp | undefined =>
  claims_source && (claims_extract ?? ownFile(claims_source, period));

/** A correction takes the place of the extract as it now stands, so only a later change makes the rerun stale. */
export function stampedNow({ file }: ExtractStamp): ExtractStamp {
  return { file, stamp: existsSync(file) ? fileStamp(statSync(file)) : undefined };
}

/** By path. A file is hashed again only when its stamp changes. */
const hashes = new Map<string, { stamp: string; sha256: string }>();

/** A file that is gone, or closed to this user, says nothing. */
function differs({ file, stamp: taken }: ExtractStamp, sha256: string | undefined): boolean {
  try {
    const stats = statSync(file);
    const stamp = fileStamp(stats);
    if (!stats.isFile() || stamp === taken) return false;
    if (hashes.get(file)?.stamp !== stamp) hashes.set(file, { stamp, sha256: sha256OfFileNow(file) });
    return hashes.get(file)?.sha256 !== sha256;
  } catch (error) {
    if (!systemCodeOf(error)) throw error;
    return false;
  }
}

function extractChange(run: RecordedRun, request: RunRequest, all: readonly RunRequest[]): StaleCause | undefined {
  const extract = extractOf(request);
  if (!extract) return undefined;
  const { file } = extract;
  const servesOthers = all.some(
    ({ period, source }) => period > run.period && 'file' in source && source.file === file,
  );
  if (servesOthers || !differs(extract, run.portfolio_sha256)) return undefined;
  return { code: 'extract_changed', text: `The extract ${file} has changed since it was valued.`, portfolio: file };
}

function registerChange(request: RunRequest): StaleCause | undefined {
  const register = registerOf(request);
  if (!register || !differs(register, request.inputs.find(({ role }) => role === 'claims')?.sha256)) return undefined;
  const { file } = register;
  return { code: 'claims_changed', text: `The claims register ${file} has changed since it was valued.`, claims: file };
}

/** A run's correction starts from the run that was approved when it was made. */
function approvalChange(runs: readonly RecordedRun[], run: RecordedRun): StaleCause | undefined {
  const id = lastApproved(runs, run)?.run_id;
  if (!id || id === run.run_id) return undefined;
  const { journal: statutory, ifrs17 } = readJson<Manifest>(join(run.directory, RUN_FILES.manifest)) ?? {};
  const journal = statutory ?? (ifrs17?.status === 'measured' ? ifrs17.journal : undefined);
  if (!journal || journal.corrects === id) return undefined;
  const text = `Run ${id} has been approved since, and this run has no entry that corrects it. To post this run, reverse that run's ${statutory ? RUN_FILES.journal : RUN_FILES.ifrs17_journal} and post this one's.`;
  return { code: 'approval_changed', text };
}

function withStaleness(runs: readonly RecordedRun[]): RunListing[] {
  const requests = runs.map((run) =>
    isUsable(run) ? readJson<RunRequest>(join(run.directory, RUN_FILES.request)) : undefined,
  );
  const all = requests.filter((request): request is RunRequest => request?.source !== undefined);
  return runs.map((run, at) => {
    const request = requests[at];
    const causes = request?.source
      ? [
          openingChange(runs, request),
          extractChange(run, request, all),
          registerChange(request),
          approvalChange(runs, run),
        ]
      : [];
    const stale_because = causes.filter((cause) => cause !== undefined);
    return { ...run, stale: stale_because.length > 0, stale_because };
  });
}

/** Every run of the folder or of its log, newest first. */
export function listRuns(out: string): RunListing[] {
  return withStaleness(recordedRuns(out));
}

/** The stale runs that matter, earliest period first, which is the order to rerun them in. */
export function staleRunsOfRecord(runs: readonly RunListing[]): RunListing[] {
  return runs.filter((run) => run.stale && isRunOfRecord(runs, run)).sort((a, b) => a.period.localeCompare(b.period));
}

/** Those of them that come after a period, and no longer open from the run that they should. */
export function staleAfter(runs: readonly RunListing[], period: string): RunListing[] {
  return staleRunsOfRecord(runs).filter(
    (run) => run.period > period && run.stale_because.some(({ code }) => code === 'opening_changed'),
  );
}

/** The same, were this run approved now. */
export function staleOnceApproved(runs: readonly RecordedRun[], chosen: RecordedRun): RunListing[] {
  const approved_at = new Date().toISOString();
  const supposed = runs.map((run) =>
    isSameClose(run, chosen) ? { ...run, approved: run === chosen, approved_at } : run,
  );
  return staleAfter(withStaleness(supposed), chosen.period);
}

/** Why it is stale, and the command that mends that. */
export function staleInWords(run: RunListing): string {
  const flags = run.stale_because.map(
    ({ previous, portfolio, claims }) =>
      (previous ? ` --previous ${previous}` : '') +
      (portfolio ? ` --portfolio "${portfolio}"` : '') +
      (claims ? ` --claims "${claims}"` : ''),
  );
  const causes = run.stale_because.map(({ text }) => text).join(' ');
  return `Run ${run.run_id} of ${closeName(run)} is stale. ${causes} Rerun it: reserves rerun ${run.run_id}${flags.join('')} --reason TEXT`;
}
