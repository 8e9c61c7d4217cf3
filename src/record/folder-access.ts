import { execFileSync } from 'node:child_process';
import { accessSync, chmodSync, constants, existsSync, lstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf, systemCodeOf } from '../errors.js';
import { makeFolderAndParents, namesIn, unlessMissing } from '../files/disk.js';
import { GROUP_SHARED, isGroupShared } from '../files/ownership.js';
import { AUDIT_LOG, DECISIONS, HEAD, logAction } from './audit-log.js';
import { LOCKS } from './lock.js';
import { PERIOD_FOLDER } from './runs.js';
import { TOKENS } from './tokens.js';

const { R_OK, W_OK, X_OK } = constants;

/** The service's own folders, beside the runs. */
export const OUTBOX = '.outbox';
export const UPLOADS = '.uploads';

function isDenied(path: string, rights: number): boolean {
  try {
    accessSync(path, rights);
    return false;
  } catch (error) {
    return systemCodeOf(error) !== 'ENOENT';
  }
}

/** What a close or the console needs, and this user may not use. It is quick, since it looks into no run. */
export function deniedPaths(out: string): string[] {
  const denied: string[] = [];
  const may = (path: string, rights: number): boolean => {
    const isAllowed = !isDenied(path, rights);
    if (!isAllowed) denied.push(path);
    return isAllowed;
  };
  const inside = (folder: string, rights: number): string[] =>
    may(folder, rights) ? namesIn(folder).map((name) => join(folder, name)) : [];
  const all = R_OK | W_OK | X_OK;
  let nearest = out;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!may(nearest, all) || nearest !== out) return denied;
  may(join(out, AUDIT_LOG), R_OK | W_OK);
  for (const name of [HEAD, TOKENS]) may(join(out, name), R_OK);
  for (const name of [OUTBOX, UPLOADS, DECISIONS]) may(join(out, name), all);
  for (const lock of inside(join(out, LOCKS), all)) may(lock, all);
  const periods = namesIn(out).filter((name) => PERIOD_FOLDER.test(name));
  for (const run of periods.flatMap((name) => inside(join(out, name), R_OK | X_OK))) may(run, R_OK);
  return denied;
}

/** Links are not followed, and nor is a folder that this user may not open. */
function* everythingIn(path: string): Generator<[string, Stats]> {
  const stats = unlessMissing(() => lstatSync(path));
  if (!stats || stats.isSymbolicLink()) return;
  yield [path, stats];
  if (stats.isDirectory() && !isDenied(path, R_OK | X_OK))
    for (const name of namesIn(path)) if (name !== 'lost+found') yield* everythingIn(join(path, name));
}

/** What the folder's owner, or in a shared folder its group, cannot use. Root can, so it would not notice otherwise. */
export function strayPaths(out: string): string[] {
  const folder = unlessMissing(() => statSync(out));
  if (!folder || process.platform === 'win32') return [];
  const isStray = isGroupShared(folder)
    ? ({ gid, mode }: Stats): boolean => gid !== folder.gid || (mode & 0o040) === 0
    : ({ uid }: Stats): boolean => uid !== folder.uid && folder.uid !== 0;
  return [...everythingIn(realpathSync(out))].filter(([, stats]) => isStray(stats)).map(([path]) => path);
}

/** The command that gives the folder back to those who use it. */
export function accessAdvice(out: string): string {
  const folder = isDenied(dirname(out), X_OK) ? undefined : unlessMissing(() => statSync(out));
  if (!folder || process.platform === 'win32') return `Give this user the right to read and write ${out}.`;
  const share = (group: string | number): string => `sudo reserves share ${group} --out "${out}"`;
  if (isGroupShared(folder)) {
    const isMember = process.geteuid?.() === 0 || process.getgroups?.().includes(folder.gid);
    return isMember
      ? `Run: ${share(folder.gid)}`
      : `Join group ${folder.gid}, which shares the folder, and sign in again.`;
  }
  if ([0, folder.uid].includes(process.geteuid?.() ?? 0))
    return `Run: sudo chown -R ${folder.uid}:${folder.gid} "${out}", and then chmod -R u+rwX on it.`;
  return `The folder belongs to user ${folder.uid} alone. Work as that user, or share it: ${share('GROUP')}`;
}

/** Opens the folder to a group. What is made in it from then on is shared too. */
export async function shareFolder(out: string, group: string, by: string): Promise<void> {
  if (process.platform === 'win32')
    throw new InputError("On Windows, give the group its rights in the folder's Properties, under Security.");
  makeFolderAndParents(out);
  try {
    execFileSync('chgrp', ['-R', '-h', '--', group, realpathSync(out)], { stdio: 'pipe' });
    for (const [path, stats] of everythingIn(realpathSync(out)))
      chmodSync(path, GROUP_SHARED[stats.isDirectory() ? 'folder' : 'file']);
  } catch (error) {
    const [cause] = String((error as { stderr?: Buffer }).stderr ?? messageOf(error)).split('\n');
    throw new InputError(`Cannot share ${out}: ${cause}. The group must exist, and it may take sudo.`);
  }
  await logAction(out, { action: 'shared', actor: by, details: { group } });
}
