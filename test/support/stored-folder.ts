import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { fixture, workspace } from './cli.js';

/** A fixture's zip file, unpacked into a temporary folder. */
export async function unpacked(name) {
  const zip = await JSZip.loadAsync(readFileSync(fixture(name)));
  const files = await Promise.all(zip.file(/./).map(async (file) => [file.name, await file.async('nodebuffer')]));
  return workspace(Object.fromEntries(files));
}
