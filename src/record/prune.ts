import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { closeName } from '../calendar/period.js';
import { InputError } from '../errors.js';
import { asJson, remove, replaceFile } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { logAction } from './audit-log.js';
import { checkFiles, type Pruning } from './check-files.js';
import { copyRun, placeInArchive } from './copy-run.js';
import { RUN_FILES } from './manifest.js';
import { foreignFiles, foreignFolders, personalFiles, withoutPolicies } from './personal-data.js';
import { isUsable, type RecordedRun, recordedRun, recordedRuns } from './run-list.js';
import { isRunOfRecord } from './run-of-record.js';
import { statedReason } from './run-request.js';
import { manifestOf, summaryOf } from './runs.js';

export interface PruneOrder {
  /** These runs, or those of every period before this month. */
  readonly runs?: readonly string[];
  readonly before?: string;
  /** The archive: a folder that each run is copied to, whole, before it is pruned. */
  readonly to?: string;
  readonly by: string;
  readonly reason?: string;
  readonly dryRun?: boolean;
}

export interface Pruned {
  /** Absent for a file or folder that is no part of a run. */
  readonly run_id?: string;
  readonly close?: string;
  /** `kept` is as intended, and `refused` needs attention. */
  readonly outcome: 'pruned' | 'archived' | 'kept' | 'refused';
  readonly why?: string;
}

type Outcome = Pick<Pruned, 'outcome' | 'why'>;

const kept = (why: string): Outcome => ({ outcome: 'kept', why });
const refused = (why: string | undefined): Outcome => ({ outcome: 'refused', why });

/** The log comes first and the removals last, so pruning again finishes what a crash left. */
async function pruneFinished(
  out: string,
  run: RecordedRun,
  copy: string | undefined,
  { by, reason }: PruneOrder,
): Promise<void> {
  const [manifest, summary] = [manifestOf(run), summaryOf(run)];
  const removed = personalFiles(manifest);
  if (!manifest.pruned) {
    if (copy) await copyRun(out, run, copy);
    // group_by may name any column, such as the insured's name.
    const files = new Map<string, Buffer>([[RUN_FILES.manifest, asJson(withoutPolicies(manifest))]]);
    const reporting = summary.reporting && { ...summary.reporting, groups: [] };
    if (summary.groups.length > 0) files.set(RUN_FILES.summary, asJson({ ...summary, groups: [], reporting }));
    const rewritten = Object.fromEntries([...files].map(([name, bytes]) => [name, sha256(bytes)]));
    const details = { to: copy, removed, rewritten } satisfies Pruning;
    const { run_id, period } = run;
    await logAction(out, { action: copy ? 'archived' : 'pruned', actor: by, run_id, period, reason, details });
    for (const [name, bytes] of [...files].reverse()) replaceFile(join(run.directory, name), bytes);
  }
  for (const name of removed) remove(join(run.directory, name));
}

/** Why a run is left as it is, if it is. */
async function obstacleTo(
  out: string,
  run: RecordedRun,
  all: readonly RecordedRun[],
  { runs, to }: PruneOrder,
): Promise<Outcome | undefined> {
  if (run.missing) return kept('Its folder is missing.');
  if (!run.finished) {
    const first = run.status === 'cancelled' ? 'Delete' : 'Resume it; or cancel it, and delete';
    return refused(`It did not finish, so it has no totals to keep. ${first} ${run.directory}.`);
  }
  if (run.status === 'damaged') return refused(run.message);
  if (run.pruned) {
    const remain = personalFiles(manifestOf(run)).some((name) => existsSync(join(run.directory, name)));
    const copy = run.archived_to ? `after it was copied to ${run.archived_to}` : 'with no copy';
    if (!remain) return kept(`It was pruned before, ${copy}.`);
    if (to) return refused(`It was pruned before, ${copy}, and is only partly here. Copy it back whole, or use prune.`);
  }
  const isLatest = !all.some(
    (later) => later.period_kind === run.period_kind && later.period > run.period && isUsable(later),
  );
  if (!runs?.length && !run.pruned && isLatest && isRunOfRecord(all, run))
    return kept('The next close of its kind opens from it. Name the run to prune it all the same.');
  const [problem] = await checkFiles(out, run);
  return problem ? refused(problem) : undefined;
}

function chosenRuns(out: string, all: readonly RecordedRun[], { runs = [], before, to }: PruneOrder): RecordedRun[] {
  if (runs.length > 0 === (before !== undefined))
    throw new InputError('Name the runs, or give --before PERIOD; not both.');
  if (to?.trim() === '') throw new InputError('--to is empty. Name the folder of the archive.');
  if (before === undefined) return [...new Set(runs.map((name) => recordedRun(out, all, name)))];
  return all.filter((run) => run.period < before && !run.missing).reverse();
}

/** Removes the personal data of runs, after copying them to an archive if one is named. Totals and hashes stay. */
export async function pruneRuns(out: string, given: PruneOrder): Promise<Pruned[]> {
  const order = { ...given, reason: statedReason(given.reason, given.to ? 'Archiving' : 'Pruning') };
  const { to, before, dryRun } = order;
  const all = recordedRuns(out);
  const chosen = chosenRuns(out, all, order);
  const copies = chosen.map((run) => to && placeInArchive(out, run, resolve(to)));
  const results: Pruned[] = [];
  const foreign = before ? foreignFolders(out, before, all) : [];
  for (const [at, run] of chosen.entries()) {
    const obstacle = await obstacleTo(out, run, all, order);
    if (!obstacle || run.pruned) foreign.push(...foreignFiles(run).map((name) => join(run.directory, name)));
    if (!obstacle && !dryRun) await pruneFinished(out, run, copies[at], order);
    results.push({
      run_id: run.run_id,
      close: closeName(run),
      ...(obstacle ?? { outcome: to ? 'archived' : 'pruned' }),
    });
  }
  const left = foreign.map((path) =>
    refused(`${path} was not written by a run, and may hold personal data. Move or delete it.`),
  );
  return [...results, ...left];
}
