import { basename, join } from 'node:path';
import { asJson, makeFolder, remove, replaceFile } from '../files/disk.js';
import type { HashedFile } from '../files/hashed-file.js';
import type { ServerForms } from '../files/postgres/query-csv.js';
import { type PortfolioSource, takeSnapshot } from '../portfolio/snapshot.js';
import { CLAIMS_FOLDER, inputOf, PORTFOLIO_FOLDER, unchangedInput } from '../record/archive.js';
import { RUN_FILES } from '../record/manifest.js';
import { findRun, requestOf } from '../record/runs.js';
import type { Attempt } from './attempt.js';

/** Where each is kept, and its keys in run.json. */
const SOURCES = {
  portfolio: { folder: PORTFOLIO_FOLDER, source: 'source', forms: 'server_forms' },
  claims: { folder: CLAIMS_FOLDER, source: 'claims_source', forms: 'claims_server_forms' },
} as const;
type Role = keyof typeof SOURCES;

/** A rerun of a database's snapshot does not ask the server again, so what was true of the snapshot still is. */
function inheritedForms({ out, request }: Attempt, role: Role, sha256: string): ServerForms | undefined {
  const earlier = request.rerun_of ? requestOf(findRun(out, request.rerun_of)) : undefined;
  return earlier && inputOf(earlier, role)?.sha256 === sha256 ? earlier[SOURCES[role].forms] : undefined;
}

/** Only the archived copy is ever valued, so the original may be replaced at any time after this. */
export async function archiveSource(attempt: Attempt, role: Role, opened: HashedFile[]): Promise<string> {
  const { place, request, period, signal } = attempt;
  const archived = inputOf(request, role);
  if (archived) return unchangedInput(place, archived);
  const keys = SOURCES[role];
  const folder = join(place.directory, keys.folder);
  remove(folder);
  makeFolder(folder);
  const { copy, serverForms } = await takeSnapshot(request[keys.source] as PortfolioSource, folder, period, signal);
  opened.push(copy);
  const name = basename(copy.path);
  const input = { role, name, sha256: copy.digest(), archived: `${keys.folder}/${name}` };
  // The portfolio is always the first input.
  const inputs = request.inputs.toSpliced(role === 'portfolio' ? 0 : 1, 0, input);
  attempt.request = { ...request, [keys.forms]: serverForms ?? inheritedForms(attempt, role, input.sha256), inputs };
  replaceFile(join(place.directory, RUN_FILES.request), asJson(attempt.request));
  return copy.path;
}
