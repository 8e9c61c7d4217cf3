import { type FileHandle, open } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Settings } from '../basis/schema.js';
import type { Period } from '../calendar/period.js';
import { InputError, RunFailure, unreadable } from '../errors.js';
import type { PostgresSource } from '../portfolio/sources/postgres.js';
import { HashedFile } from './hashed-file.js';

export type PortfolioSource = { readonly file: string } | { readonly postgres: PostgresSource };

export function forPeriod(path: string, period: Period): string {
  return path.replaceAll('{period}', period.name);
}

/** A file named by the caller wins over the configuration's file or database. */
export function portfolioSource(settings: Settings, file: string | undefined, period: Period): PortfolioSource {
  const { postgres, file: configured } = settings.portfolio;
  const path = file ?? configured;
  if (path) return { file: forPeriod(path, period) };
  if (postgres) return { postgres };
  throw new InputError('No portfolio is named. Give --portfolio FILE, or portfolio.file in the configuration.');
}

async function* blocksOf(path: string): AsyncGenerator<Buffer> {
  const fail = (error: unknown): never => {
    throw unreadable('portfolio', path, error);
  };
  const handle: FileHandle = await open(path).catch(fail);
  try {
    const before = await handle.stat();
    const block = Buffer.allocUnsafeSlow(1 << 20);
    for (;;) {
      const { bytesRead } = await handle.read(block, 0, block.length, null).catch(fail);
      if (bytesRead === 0) break;
      yield block.subarray(0, bytesRead);
    }
    const after = await handle.stat();
    if (before.isFile() && (after.size !== before.size || after.mtimeMs !== before.mtimeMs)) {
      throw new RunFailure(`${path} changed while it was being read. Run again once it is complete.`);
    }
  } finally {
    await handle.close();
  }
}

/** Copies the portfolio into a folder, hashing it on the way. Only the copy is valued, so the original may change. */
export async function takeSnapshot(
  source: PortfolioSource,
  folder: string,
  period: Period,
  signal?: AbortSignal,
): Promise<HashedFile> {
  const copy = new HashedFile(join(folder, 'file' in source ? basename(source.file) || 'portfolio' : 'postgres.csv'));
  try {
    const blocks =
      'file' in source
        ? blocksOf(source.file)
        : (await import('../portfolio/sources/postgres.js')).postgresCsv(source.postgres, period.valuationDate);
    for await (const block of blocks) {
      signal?.throwIfAborted();
      copy.append(block);
    }
    return copy;
  } catch (error) {
    copy.close();
    throw error;
  }
}
