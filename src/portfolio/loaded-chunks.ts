import { setImmediate } from 'node:timers/promises';
import type { Assumptions } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import type { Row } from './fields/row.js';
import type { Portfolio } from './open-portfolio.js';

const CHUNK_BYTES = 256 * 1024;

/** A portfolio, and all that it takes to read its rows. */
export interface Book {
  readonly portfolio: Portfolio;
  readonly assumptions: Assumptions;
  readonly valuationDate: CivilDate;
  readonly signal?: AbortSignal;
}

/** Loads each chunk into `row`, on this thread. A pause after each lets a signal in, and keeps the run's lock fresh. */
export async function* loadedChunks({ portfolio, signal }: Book, row: Row): AsyncGenerator<void> {
  for (const { bytes, start } of portfolio.chunks(CHUNK_BYTES)) {
    row.load(bytes, start.line);
    yield;
    await setImmediate();
    signal?.throwIfAborted();
  }
}
