import { chmodSync, lchownSync, lstatSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';

/** Run folders hold personal data. */
export const OWNER_ONLY = { file: 0o600, folder: 0o700 } as const;
/** The set-group-id bit gives the folder's group to whatever is made in it. */
export const GROUP_SHARED = { file: 0o660, folder: 0o2770 } as const;

export const isGroupShared = ({ mode }: Stats): boolean => (mode & 0o7777) === GROUP_SHARED.folder;

/** What root makes goes to the owner of the folder that holds it, and what is made in a shared folder is shared. */
export function followFolder(path: string): void {
  const user = process.geteuid?.();
  if (user === undefined) return;
  const folder = statSync(dirname(path));
  const [handOver, share] = [user === 0 && folder.uid !== 0, isGroupShared(folder)];
  const own = handOver || share ? lstatSync(path) : undefined;
  if (own?.uid !== user || own.isSymbolicLink()) return;
  if (share) chmodSync(path, GROUP_SHARED[own.isDirectory() ? 'folder' : 'file']);
  if (!handOver) return;
  try {
    lchownSync(path, folder.uid, folder.gid);
  } catch {
    // A network share may not let root give a file away. The doctor reports what that leaves.
  }
}
