import { createReadStream } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { closeName } from '../calendar/period.js';
import { InputError, RunFailure } from '../errors.js';
import { asJson, flush, makeFolder, remove, replaceFile, writeStream } from '../files/disk.js';
import { sha256 } from '../files/hashes.js';
import { PORTFOLIO_FOLDER } from './archive.js';
import { logAction, readAuditLog } from './audit-log.js';
import { checkFiles, checkSeals, filesOf, type Pruning } from './check-files.js';
import { type Manifest, RUN_FILES } from './manifest.js';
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
  readonly run_id: string;
  readonly close: string;
  /** `kept` is as intended, and `refused` needs attention. */
  readonly outcome: 'pruned' | 'archived' | 'kept' | 'refused';
  readonly why?: string;
}

const PRUNED = '(pruned)';

/** Examples, rejected cells and warnings quote policies. */
function withoutPolicies(manifest: Manifest): Manifest {
  const { reading, rejects, warnings, restatement } = manifest;
  return {
    ...manifest,
    reading: {
      ...reading,
      columns: reading.columns.map((column) => ({ ...column, settled_by: undefined, examples: [] })),
      total_row: reading.total_row && { ...reading.total_row, text: PRUNED },
    },
    rejects: rejects.map((group) => ({ ...group, value: PRUNED, reason: PRUNED })),
    warnings: warnings.length > 0 ? [`Warnings pruned, since they may name policies: ${warnings.length}.`] : [],
    restatement: restatement && {
      ...restatement,
      corrections: restatement.corrections.map(({ code }) => ({ code, text: PRUNED })),
    },
    pruned: true,
  };
}

/** The portfolio, and every CSV file and workbook. */
function personalFiles({ inputs, outputs }: Manifest): string[] {
  return [
    ...inputs.filter(({ role }) => role === 'portfolio').map(({ archived }) => archived),
    ...outputs.map(({ name }) => name).filter((name) => !name.endsWith('.json')),
  ];
}

/** The copy is read back and checked against the seals before anything is removed. */
async function copyWhole(out: string, run: RecordedRun, archive: string): Promise<string> {
  const directory = join(archive, run.period, run.run_id);
  for (const name of [...filesOf(manifestOf(run)).map((file) => file.name), RUN_FILES.manifest]) {
    const target = join(directory, name);
    makeFolder(dirname(target));
    await pipeline(createReadStream(join(run.directory, name)), writeStream(target));
    flush(target);
  }
  const [problem] = await checkSeals({ ...run, directory }, readAuditLog(out));
  if (problem) throw new RunFailure(`The copy in ${directory} is not whole, so the run was not pruned. ${problem}`);
  return directory;
}

/** The log comes first and the removals last, so the same command finishes what a crash left. */
async function pruneFinished(out: string, run: RecordedRun, { to, by, reason }: PruneOrder): Promise<void> {
  const [manifest, summary] = [manifestOf(run), summaryOf(run)];
  const removed = personalFiles(manifest);
  if (!manifest.pruned) {
    const copy = to && (await copyWhole(out, run, resolve(to)));
    // group_by may name any column, such as the insured's name.
    const files = new Map<string, Buffer>([[RUN_FILES.manifest, asJson(withoutPolicies(manifest))]]);
    if (summary.groups.length > 0) files.set(RUN_FILES.summary, asJson({ ...summary, groups: [] }));
    const rewritten = Object.fromEntries([...files].map(([name, bytes]) => [name, sha256(bytes)]));
    const details = { to: copy, ...({ removed, rewritten } satisfies Pruning) };
    const { run_id, period } = run;
    await logAction(out, { action: to ? 'archived' : 'pruned', actor: by, run_id, period, reason, details });
    for (const [name, bytes] of [...files].reverse()) replaceFile(join(run.directory, name), bytes);
  }
  for (const name of [...removed, PORTFOLIO_FOLDER]) remove(join(run.directory, name));
}

/** Why a run is left as it is, if it is. */
async function obstacleTo(
  out: string,
  run: RecordedRun,
  all: readonly RecordedRun[],
  { runs, to }: PruneOrder,
): Promise<Pick<Pruned, 'outcome' | 'why'> | undefined> {
  if (run.missing) return { outcome: 'kept', why: 'Its folder is missing.' };
  if (!run.finished) {
    const first = run.status === 'cancelled' ? 'Delete' : 'Resume it; or cancel it, and delete';
    return { outcome: 'refused', why: `It did not finish, so it has no totals to keep. ${first} ${run.directory}.` };
  }
  if (run.status === 'damaged') return { outcome: 'refused', why: run.message };
  const isLatest = !all.some(
    (later) => later.period_kind === run.period_kind && later.period > run.period && isUsable(later),
  );
  if (!runs?.length && !run.pruned && isLatest && isRunOfRecord(all, run))
    return { outcome: 'kept', why: 'The next close of its kind opens from it. Name the run to prune it all the same.' };
  if (run.pruned && to && !run.archived_to) return { outcome: 'kept', why: 'It was pruned before, with no copy.' };
  const [problem] = await checkFiles(out, run);
  return problem ? { outcome: 'refused', why: problem } : undefined;
}

function chosenRuns(out: string, all: readonly RecordedRun[], { runs = [], before, to }: PruneOrder): RecordedRun[] {
  if (runs.length > 0 === (before !== undefined))
    throw new InputError('Name the runs, or give --before PERIOD; not both.');
  const way = to === undefined ? '..' : relative(out, resolve(to));
  if (way.split(sep)[0] !== '..' && !isAbsolute(way)) throw new InputError(`The archive must be outside ${out}.`);
  if (before === undefined) return [...new Set(runs.map((name) => recordedRun(out, all, name)))];
  return all.filter((run) => run.period < before && !run.missing).reverse();
}

/** Removes the personal data of runs, after copying them to an archive if one is named. Totals and hashes stay. */
export async function pruneRuns(out: string, given: PruneOrder): Promise<Pruned[]> {
  const order = { ...given, reason: statedReason(given.reason, given.to ? 'Archiving' : 'Pruning') };
  const all = recordedRuns(out);
  const results: Pruned[] = [];
  for (const run of chosenRuns(out, all, order)) {
    const obstacle = await obstacleTo(out, run, all, order);
    if (!obstacle && !order.dryRun) await pruneFinished(out, run, order);
    const done = run.pruned ? ({ outcome: 'kept', why: 'It was pruned before.' } as const) : undefined;
    const outcome = obstacle ?? done ?? { outcome: order.to ? 'archived' : 'pruned' };
    results.push({ run_id: run.run_id, close: closeName(run), ...outcome });
  }
  return results;
}
