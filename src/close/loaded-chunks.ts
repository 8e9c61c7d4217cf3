import { setImmediate } from 'node:timers/promises';
import type { Row } from '../portfolio/fields/row.js';
import type { Portfolio } from '../portfolio/open-portfolio.js';

const CHUNK_BYTES = 256 * 1024;

/** Loads each chunk into `row`, on this thread. A pause after each lets a signal in, and keeps the run's lock fresh. */
export async function* loadedChunks(portfolio: Portfolio, row: Row, signal?: AbortSignal): AsyncGenerator<void> {
  for (const { bytes, start } of portfolio.chunks(CHUNK_BYTES)) {
    row.load(bytes, start.line);
    yield;
    await setImmediate();
    signal?.throwIfAborted();
  }
}
