import {
  closeSync,
  fsyncSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemCodeOf } from '../errors.js';

/** Run folders hold personal data. */
export const OWNER_ONLY_FILE = 0o600;

export function makeFolder(path: string): void {
  mkdirSync(path, { recursive: true, mode: 0o700 });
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

/** A reader sees the old content or the new, never a part. `durable` also survives a power cut. */
export function replaceFile(path: string, bytes: Uint8Array | string, durable = true): void {
  writeFileSync(`${path}.new`, bytes, { mode: OWNER_ONLY_FILE });
  if (durable) flush(`${path}.new`);
  renameSync(`${path}.new`, path);
}

/** Windows cannot flush a folder or a file open for reading. */
export function flush(path: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(path, 'r');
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

/** Undefined if the file is missing, or is not JSON. */
export function readJson<Value>(path: string): Value | undefined {
  const text = unlessMissing(() => readFileSync(path, 'utf8'));
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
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
    rmSync(folder, { recursive: true, force: true });
  }
}
