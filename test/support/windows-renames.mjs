// Loaded with --import: holds every rename to the rules of Windows, which Linux and Wine do not enforce.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';

const { renameSync } = fs;
const scanned = new Set();

function openFiles() {
  return fs.readdirSync('/proc/self/fd').flatMap((descriptor) => {
    try {
      return fs.readlinkSync(`/proc/self/fd/${descriptor}`).replace(' (deleted)', '');
    } catch {
      return [];
    }
  });
}

fs.renameSync = (from, to) => {
  const open = openFiles().filter((path) => [from, to].some((name) => `${path}/`.startsWith(`${resolve(name)}/`)));
  // A virus scanner holds each name when it is first seen.
  const isScanned = !scanned.has(from) && scanned.add(from);
  if (open.length > 0 || isScanned) throw Object.assign(new Error(`Open: ${open}`), { code: 'EPERM' });
  process._rawDebug(`renamed ${from}`);
  renameSync(from, to);
};
syncBuiltinESMExports();
