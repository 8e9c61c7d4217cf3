import { createReadStream, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, RunFailure } from '../errors.js';
import { flush, makeFolderAndParents, remove, rename, writeStream } from '../files/disk.js';
import { checkSeals, filesOf } from './check-files.js';
import { RUN_FILES } from './manifest.js';
import { manifestOf, type RunPlace } from './runs.js';

function identityOf(path: string): string {
  const { dev, ino } = statSync(path, { bigint: true });
  // Some network drives number no file.
  return ino === 0n ? realpathSync.native(path) : `${dev} ${ino}`;
}

/** Whatever links, mounts or drive letters lead to the two. */
function isWithin(path: string, folder: string): boolean {
  const real = existsSync(path) ? realpathSync(path) : undefined;
  if (real && identityOf(real) === identityOf(folder)) return true;
  const parent = dirname(real ?? path);
  return parent !== (real ?? path) && isWithin(parent, folder);
}

/** Where a run's copy goes. Pruning the run must not be able to touch it. */
export function placeInArchive(out: string, run: RunPlace, archive: string): string {
  const directory = join(archive, run.period, run.run_id);
  const shared = [out, run.directory].find((folder) => existsSync(folder) && isWithin(directory, folder));
  if (shared) throw new InputError(`The archive must be outside ${shared}, and ${directory} is there, or leads there.`);
  return directory;
}

/** The copy is read back, and checked against the seals. */
export async function copyRun(out: string, run: RunPlace, directory: string): Promise<void> {
  for (const name of [...filesOf(manifestOf(run)).map((file) => file.name), RUN_FILES.manifest]) {
    // A file that is there already may be a link to the original, so it is replaced and never written to.
    const [target, draft] = [join(directory, name), join(directory, `${name}.new`)];
    makeFolderAndParents(dirname(target));
    if (identityOf(dirname(target)) === identityOf(dirname(join(run.directory, name))))
      throw new InputError(
        `The archive must be outside the run, and ${dirname(target)} is part of it, through a link.`,
      );
    remove(draft);
    await pipeline(createReadStream(join(run.directory, name)), writeStream(draft));
    flush(draft);
    rename(draft, target);
  }
  const [problem] = await checkSeals(out, { ...run, directory });
  if (problem) throw new RunFailure(`The copy in ${directory} is not whole, so the run was not pruned. ${problem}`);
}
