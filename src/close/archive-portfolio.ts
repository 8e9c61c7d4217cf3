import { basename, join } from 'node:path';
import { asJson, makeFolder, remove, replaceFile } from '../files/disk.js';
import type { HashedFile } from '../files/hashed-file.js';
import type { ServerForms } from '../files/postgres/query-csv.js';
import { takeSnapshot } from '../portfolio/snapshot.js';
import { inputOf, PORTFOLIO_FOLDER, unchangedInput } from '../record/archive.js';
import { RUN_FILES } from '../record/manifest.js';
import { findRun, requestOf } from '../record/runs.js';
import type { Attempt } from './attempt.js';

/** A rerun of a database's snapshot does not ask the server again, so what was true of the snapshot still is. */
function inheritedForms({ out, request }: Attempt, sha256: string): ServerForms | undefined {
  const earlier = request.rerun_of ? requestOf(findRun(out, request.rerun_of)) : undefined;
  return earlier && inputOf(earlier, 'portfolio')?.sha256 === sha256 ? earlier.server_forms : undefined;
}

/** Only the archived copy is ever valued, so the original may be replaced at any time after this. */
export async function archivePortfolio(attempt: Attempt, opened: HashedFile[]): Promise<string> {
  const { place, request, period, signal } = attempt;
  const archived = inputOf(request, 'portfolio');
  if (archived) return unchangedInput(place, archived);
  const folder = join(place.directory, PORTFOLIO_FOLDER);
  remove(folder);
  makeFolder(folder);
  const { copy, serverForms } = await takeSnapshot(request.source, folder, period, signal);
  opened.push(copy);
  const name = basename(copy.path);
  const input = { role: 'portfolio', name, sha256: copy.digest(), archived: `${PORTFOLIO_FOLDER}/${name}` } as const;
  const server_forms = serverForms ?? inheritedForms(attempt, input.sha256);
  attempt.request = { ...request, server_forms, inputs: [input, ...request.inputs] };
  replaceFile(join(place.directory, RUN_FILES.request), asJson(attempt.request));
  return copy.path;
}
