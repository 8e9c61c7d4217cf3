import { dirname, join } from 'node:path';
import { asJson, flush, rename, replaceFile } from '../files/disk.js';
import { sha256, sha256OfFile } from '../files/hashes.js';
import { logAction } from '../record/audit-log.js';
import type { Comparisons } from '../record/compared-runs.js';
import { type Manifest, RUN_FILES } from '../record/manifest.js';
import { resultsOf } from '../record/run-list.js';
import type { FileDigest } from '../record/run-request.js';
import { clearResults, PARTIAL } from '../record/runs.js';
import type { StoredRun } from '../record/stored-run.js';
import type { Summary } from '../valuation/summary/summary.js';
import type { Attempt } from './attempt.js';
import type { ParallelRun } from './parallel/parallel-run.js';
import type { WorkFiles } from './work-files.js';

/** Every result is written under a working name. They get their real names just before the folder does. */
export async function publish(
  attempt: Attempt,
  head: Omit<Manifest, 'outputs'>,
  summary: Summary,
  files: WorkFiles,
  opening: StoredRun | undefined,
  comparisons: Comparisons,
  parallel: ParallelRun['compared'],
  written: readonly FileDigest[],
): Promise<Manifest> {
  const { out, place, actor } = attempt;
  const { settings, assumptions } = attempt.configuration;
  attempt.progress('reporting', head.counts.read, 1);
  const working = (name: string): string => attempt.working(name);
  const csvFiles = ['policies', 'rejects', 'excluded'] as const;
  const flushed = Promise.all(csvFiles.map((name) => files[name].flush()));
  flushed.catch(() => {});

  const { writeWorkbooks } = await import('../report/write-report.js');
  const previous = opening && { summary: opening.summary, assumptions: opening.configuration.assumptions };
  const worst = parallel && { policies: parallel.worst, out };
  const policiesFile = files.policies.path;
  const valued = { policiesFile, manifest: head, summary, assumptions, settings, previous, comparisons, worst };
  const outputs: FileDigest[] = [];
  for (const name of await writeWorkbooks(valued, working)) {
    flush(working(name));
    outputs.push({ name, sha256: await sha256OfFile(working(name)) });
  }
  outputs.push(...csvFiles.map((name) => ({ name: RUN_FILES[name], sha256: files[name].digest() })));
  outputs.push(...written);
  if (parallel) outputs.push(parallel.csv);
  const keep = (name: string, bytes: Buffer): FileDigest => {
    replaceFile(working(name), bytes);
    return { name, sha256: sha256(bytes) };
  };
  outputs.push(keep(RUN_FILES.summary, asJson(summary)));
  const request = { name: RUN_FILES.request, sha256: sha256(asJson(attempt.request)) };
  const manifest = { ...head, outputs: [...outputs, request] };
  const seal = keep(RUN_FILES.manifest, asJson(manifest));
  await flushed;
  files.close();

  attempt.signal.throwIfAborted();
  // The log comes first: a crash after it leaves a run to resume, never a finished run that the log does not know.
  const details = { ...resultsOf(manifest), manifest_sha256: seal.sha256 };
  await logAction(out, { action: 'finished', actor, run_id: place.run_id, period: place.period, details });
  const names = [...outputs, seal].map(({ name }) => name);
  for (const name of names) rename(working(name), join(place.directory, name));
  clearResults(place.directory, names);
  flush(place.directory);
  rename(place.directory, place.directory.slice(0, -PARTIAL.length));
  flush(dirname(place.directory));
  return manifest;
}
