import { type Stats, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Period } from '../calendar/period.js';
import { InputError, unreadable } from '../errors.js';
import { fileStamp } from '../files/disk.js';
import { HashedFile } from '../files/hashed-file.js';
import type { PostgresSource, ServerForms } from '../files/postgres/query-csv.js';

/** `stamp` is the file's size and time when the run began. */
export type PortfolioSource =
  { readonly file: string; readonly stamp?: string } | { readonly postgres: PostgresSource };

const stampOf = (file: Stats): string | undefined => (file.isFile() ? fileStamp(file) : undefined);

const changed = (path: string): InputError =>
  new InputError(`${path} has changed since the run began. Start a new run once it is complete.`);

export function stamped(source: PortfolioSource, what = 'portfolio'): PortfolioSource {
  if (!('file' in source)) return source;
  try {
    return { ...source, stamp: stampOf(statSync(source.file)) };
  } catch (error) {
    throw unreadable(what, source.file, error);
  }
}

async function* blocksOf(path: string, stamp: string | undefined): AsyncGenerator<Buffer> {
  const fail = (error: unknown): never => {
    throw unreadable('portfolio', path, error);
  };
  const handle: FileHandle = await open(path).catch(fail);
  try {
    const before = stampOf(await handle.stat());
    if (stamp && before !== stamp) throw changed(path);
    const block = Buffer.allocUnsafeSlow(1 << 20);
    for (;;) {
      const { bytesRead } = await handle.read(block, 0, block.length, null).catch(fail);
      if (bytesRead === 0) break;
      yield block.subarray(0, bytesRead);
    }
    if (stampOf(await handle.stat()) !== before) throw changed(path);
  } finally {
    await handle.close();
  }
}

export interface Snapshot {
  readonly copy: HashedFile;
  /** For a database. */
  readonly serverForms?: ServerForms;
}

/** Copies the portfolio into a folder, hashing it on the way. Only the copy is valued, so the original may change. */
export async function takeSnapshot(
  source: PortfolioSource,
  folder: string,
  period: Period,
  signal?: AbortSignal,
): Promise<Snapshot> {
  const copy = new HashedFile(
    join(folder, 'file' in source ? basename(source.file) || 'portfolio' : 'postgres.csv'),
  ).empty();
  try {
    if ('postgres' in source) {
      const { writeQueryCsv } = await import('../files/postgres/query-csv.js');
      return { copy, serverForms: await writeQueryCsv(source.postgres, period.valuationDate, copy, signal) };
    }
    for await (const block of blocksOf(source.file, source.stamp)) {
      signal?.throwIfAborted();
      copy.append(block);
    }
    return { copy };
  } catch (error) {
    copy.close();
    throw error;
  }
}
