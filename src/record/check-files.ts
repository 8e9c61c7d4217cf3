import { join } from 'node:path';
import { systemCodeOf } from '../errors.js';
import { sha256OfFile } from '../files/hashes.js';
import { AUDIT_LOG, type AuditEntry, readAuditLog } from './audit-log.js';
import { MENDING_A_BREAK, openBreaks } from './log-breaks.js';
import { type Manifest, RUN_FILES } from './manifest.js';
import type { FileDigest } from './run-request.js';
import { manifestOf, type RunPlace } from './runs.js';

/** What the log's entry for a pruning says was done to the run's files. */
export interface Pruning {
  readonly removed: readonly string[];
  /** The new hash of each file that had personal data taken out of it. */
  readonly rewritten: Readonly<Record<string, string>>;
}

/** Every file of a run but its manifest, by its path in the folder. */
export function filesOf({ inputs, outputs }: Manifest): FileDigest[] {
  return [...inputs.map(({ archived, sha256 }) => ({ name: archived, sha256 })), ...outputs];
}

function hashIfThere(path: string): Promise<string | undefined> {
  return sha256OfFile(path).catch((error) => {
    if (systemCodeOf(error) === 'EACCES') throw error;
    return undefined;
  });
}

/** The log seals the manifest, and the manifest seals every other file. Returns what is wrong. */
export async function checkSeals(place: RunPlace, entries: readonly AuditEntry[]): Promise<string[]> {
  const own = entries.filter(({ run_id }) => run_id === place.run_id);
  const sealed = own.findLast(({ action }) => action === 'finished');
  const manifest = manifestOf(place);
  const pruning = own.findLast(({ details }) => details?.rewritten)?.details as Pruning | undefined;
  const problems = sealed ? [] : [`${AUDIT_LOG} has no entry for the end of this run. Rerun it.`];
  const seal = sealed ? [{ name: RUN_FILES.manifest, sha256: sealed.details?.manifest_sha256 }] : [];
  for (const { name, sha256 } of [...seal, ...filesOf(manifest)]) {
    const found = await hashIfThere(join(place.directory, name));
    const asPruned = found ? found === pruning?.rewritten[name] : manifest.pruned && pruning?.removed.includes(name);
    if (found !== sha256 && !asPruned) problems.push(`${name} ${found ? 'has been altered' : 'is missing'}.`);
  }
  return problems;
}

/** The same, and the chain that seals the log. */
export async function checkFiles(out: string, place: RunPlace): Promise<string[]> {
  const breaks = openBreaks(out).map(({ text }) => text);
  const chain = breaks.length > 0 ? [[...breaks.slice(0, 5), MENDING_A_BREAK].join(' ')] : [];
  return [...chain, ...(await checkSeals(place, readAuditLog(out)))];
}
