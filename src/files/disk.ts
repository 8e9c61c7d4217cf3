import {
  closeSync,
  createWriteStream,
  existsSync,
  fsyncSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  type WriteStream,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { systemCodeOf } from '../errors.js';
import { followFolder, OWNER_ONLY } from './ownership.js';

/** On Windows, a virus scanner or an indexer holds a new file for a moment. */
const HELD = ['EPERM', 'EBUSY', 'EACCES'];
const RENAME_PAUSES = [10, 20, 50, 100, 200, 400, 800, 1500, 2000];

/** Its parent must be there, so that work in a folder which has been moved away does not make that folder again. */
export function makeFolder(path: string): void {
  if (existsSync(path)) return;
  try {
    mkdirSync(path, { mode: OWNER_ONLY.folder });
  } catch (error) {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
  }
  followFolder(path);
}

export function makeFolderAndParents(path: string): void {
  if (!existsSync(path) && dirname(path) !== path) makeFolderAndParents(dirname(path));
  makeFolder(path);
}

/** `flag` is that of `open`. `durable` survives a power cut. */
export function writeFile(path: string, bytes: Uint8Array | string, flag: 'w' | 'wx' | 'a', durable: boolean): void {
  const descriptor = openSync(path, flag, OWNER_ONLY.file);
  try {
    followFolder(path);
    writeFileSync(descriptor, bytes);
    if (durable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function writeStream(path: string): WriteStream {
  const fd = openSync(path, 'w', OWNER_ONLY.file);
  followFolder(path);
  return createWriteStream(path, { fd });
}

/** Windows renames nothing that is open, nor a folder with an open file in it, so close your own first. */
export function rename(from: string, to: string): void {
  for (const pause of RENAME_PAUSES) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!HELD.includes(systemCodeOf(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

/** A file or a folder, if it is there. */
export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 8 });
}

/** JSON would write null in its place. */
function finite(key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new RangeError(`${key} is ${value}, which cannot be written.`);
  return value;
}

export function asJson(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value, finite, 2)}\n`);
}

/** A reader sees the old content or the new, never a part. */
export function replaceFile(path: string, bytes: Uint8Array | string, durable = true): void {
  writeFile(`${path}.new`, bytes, 'w', durable);
  rename(`${path}.new`, path);
}

/** Windows cannot flush a folder, nor a file that is open only for reading. */
export function flush(path: string): void {
  const onWindows = process.platform === 'win32';
  if (onWindows && statSync(path).isDirectory()) return;
  const descriptor = openSync(path, onWindows ? 'r+' : 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function unlessMissing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT' || systemCodeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function fromJson<Value>(text: string): Value | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined if the file is missing, or is not JSON. */
export function readJson<Value>(path: string): Value | undefined {
  return fromJson(unlessMissing(() => readFileSync(path, 'utf8')) ?? '');
}

export function namesIn(folder: string): string[] {
  return unlessMissing(() => readdirSync(folder)) ?? [];
}

/** Changes when the file does. */
export function fileStamp({ size, mtimeMs }: Stats): string {
  return `${size} ${mtimeMs}`;
}

/** The folder is gone afterwards. */
export async function inTemporaryFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'reserves-'));
  try {
    return await use(folder);
  } finally {
    remove(folder);
  }
}
