import { join } from 'node:path';
import { sha256IfThere } from '../files/hashes.js';
import { AUDIT_LOG, type AuditEntry, readLogAndLosses } from './audit-log.js';
import { MENDING_A_BREAK, openBreaks } from './log-breaks.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import type { FileDigest } from './run-request.js';
import { manifestOf, type RunPlace } from './runs.js';

/** What the log's entry for a pruning says was done to the run's files. */
export interface Pruning {
  /** The run's copy in an archive. */
  readonly to?: string;
  readonly removed: readonly string[];
  /** The new hash of each file that had personal data taken out of it. */
  readonly rewritten: Readonly<Record<string, string>>;
}

/** Every file of a run but its manifest, by its path in the folder. */
export function filesOf({ inputs, outputs }: Manifest): FileDigest[] {
  return [...inputs.map(({ archived, sha256 }) => ({ name: archived, sha256 })), ...outputs];
}

/** The hash of the manifest as the run wrote it, and any pruning since, even if the log has lost that. */
export function sealsOf(
  runId: string,
  { entries, lost }: { entries: readonly AuditEntry[]; lost: readonly AuditEntry[] },
): { sealed?: string; pruning?: Pruning } {
  const own = [...lost, ...entries].filter(({ run_id }) => run_id === runId);
  return {
    sealed: own.findLast(({ action }) => action === 'finished')?.details?.manifest_sha256 as string | undefined,
    pruning: own.findLast(({ details }) => details?.rewritten)?.details as Pruning | undefined,
  };
}

/** The log seals the manifest, and the manifest seals every other file. Returns what is wrong. */
export async function checkSeals(out: string, place: RunPlace): Promise<string[]> {
  const { sealed, pruning } = sealsOf(place.run_id, readLogAndLosses(out));
  const manifest = manifestOf(place);
  const problems = sealed ? [] : [`${AUDIT_LOG} has no entry for the end of this run. Rerun it.`];
  const seal = sealed ? [{ name: RUN_FILES.manifest, sha256: sealed }] : [];
  for (const { name, sha256 } of [...seal, ...filesOf(manifest)]) {
    const found = await sha256IfThere(join(place.directory, name));
    const asPruned = found ? found === pruning?.rewritten[name] : manifest.pruned && pruning?.removed.includes(name);
    if (found !== sha256 && !asPruned) problems.push(`${name} ${found ? 'has been altered' : 'is missing'}.`);
  }
  return problems;
}

/** The same, and the chain that seals the log. */
export async function checkFiles(out: string, place: RunPlace): Promise<string[]> {
  const breaks = openBreaks(out).flatMap(({ text, ofOneRun }) => (ofOneRun ? [] : text));
  const chain = breaks.length > 0 ? [[...breaks.slice(0, 5), MENDING_A_BREAK].join(' ')] : [];
  return [...chain, ...(await checkSeals(out, place))];
}
