import { join } from 'node:path';
import { sha256OfFile } from '../files/hashes.js';
import { AUDIT_LOG, breakInChain, readAuditLog } from './audit-log.js';
import { RUN_FILES } from './manifest.js';
import { manifestOf, type RunPlace } from './runs.js';

/** The chain seals the manifest, and the manifest seals every other file. Returns what is wrong. */
export async function checkFiles(out: string, place: RunPlace): Promise<string[]> {
  const problems = [breakInChain(out) ?? []].flat();
  const { inputs, outputs } = manifestOf(place);
  const sealed = readAuditLog(out).findLast(({ action, run_id }) => action === 'finished' && run_id === place.run_id);
  if (!sealed) problems.push(`${AUDIT_LOG} has no entry for the end of this run.`);
  const files = [
    ...(sealed ? [{ name: RUN_FILES.manifest, sha256: sealed.details?.manifest_sha256 }] : []),
    ...inputs.map(({ archived, sha256 }) => ({ name: archived, sha256 })),
    ...outputs,
  ];
  for (const { name, sha256 } of files) {
    const found = await sha256OfFile(join(place.directory, name)).catch(() => undefined);
    if (found !== sha256) problems.push(`${name} ${found ? 'has been altered' : 'is missing'}.`);
  }
  return problems;
}
