import { accessSync, constants, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { forPeriod, type Period } from '../../calendar/period.js';
import type { Settings } from '../../configuration/schema.js';
import { InputError, unreadable } from '../../errors.js';
import { makeFolder, remove } from '../../files/disk.js';
import { takeSnapshot } from '../../portfolio/snapshot.js';
import { REPORTED_FOLDER } from '../../record/archive.js';
import type { ArchivedInput } from '../../record/run-request.js';

/** The old system's file. One that the caller names wins over the configuration's, and must be there. */
export function reportedPath(
  settings: Settings | undefined,
  file: string | undefined,
  period: Period,
  required = file !== undefined,
): string | undefined {
  const path = file ?? settings?.parallel_run?.file;
  const resolved = path && resolve(forPeriod(path, period));
  const problem = required && resolved && whyUnreadable(resolved);
  if (problem) throw new InputError(problem);
  return resolved;
}

/** Why the file cannot be read, if it cannot. */
export function whyUnreadable(path: string): string | undefined {
  try {
    accessSync(path, constants.R_OK);
    if (statSync(path).isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    return undefined;
  } catch (error) {
    return unreadable('reported reserves', path, error).message;
  }
}

/** Copies the file into a run's folder. If it cannot be read, the close goes on without it, and says so. */
export async function archiveReported(
  directory: string,
  path: string | undefined,
  period: Period,
): Promise<ArchivedInput[]> {
  if (!path || whyUnreadable(path)) return [];
  const folder = join(directory, REPORTED_FOLDER);
  makeFolder(folder);
  try {
    const { copy } = await takeSnapshot({ file: path }, folder, period);
    await copy.flush().finally(() => copy.close());
    const name = basename(copy.path);
    return [{ role: 'reported', name, sha256: copy.digest(), archived: `${REPORTED_FOLDER}/${name}` }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    remove(folder);
    return [];
  }
}
