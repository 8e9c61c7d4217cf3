import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { groupsByKey } from '../../valuation/summary/grouped-by.js';
import { Buckets } from './buckets.js';
import type { OurRow } from './our-rows.js';
import { type Pair, pairsOf } from './pairs.js';
import type { ReportedRow } from './reported-file.js';

const BUCKET_ROWS = 10_000;
/** Past the last row of any portfolio. */
const AFTER_OURS = 2 ** 32;

export interface Sides {
  readonly ours: AsyncIterable<OurRow[]>;
  readonly theirs: AsyncIterable<ReportedRow[]>;
  /** Roughly how many rows the longer has. */
  readonly rows: number;
  /** Otherwise a policy's coverages are taken together. */
  readonly byCoverage: boolean;
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

const placeOf = ({ ours, theirs }: Pair): number => ours?.row ?? AFTER_OURS + (theirs?.row ?? 0);

/**
 * Matches the two files by id, and yields the pairs in the portfolio's order, then those that only the second file has.
 * The rows are split by a hash of the id and matched one part at a time, so memory does not grow with the files.
 */
export async function* matchFiles(sides: Sides, scratch: string, signal: AbortSignal): AsyncGenerator<Pair[]> {
  const parts = Math.ceil(sides.rows / BUCKET_ROWS) || 1;
  const ours = new Buckets<OurRow>(join(scratch, 'ours.part'));
  const theirs = new Buckets<ReportedRow>(join(scratch, 'theirs.part'));
  const pairs = new Buckets<Pair>(join(scratch, 'pairs.part'));
  const keep = (found: readonly Pair[]): void => {
    for (const pair of found) pairs.add(Math.floor(placeOf(pair) / BUCKET_ROWS), pair);
  };
  const keyOf = ({ id, coverage }: OurRow | ReportedRow): string => (sides.byCoverage ? `${id}\0${coverage}` : id);
  const pause = (): Promise<void> => setImmediate().then(() => signal.throwIfAborted());
  try {
    // A row with no id matches nothing.
    for await (const rows of sides.ours)
      for (const row of rows) row.id ? ours.add(hashOf(row.id) % parts, row) : keep(pairsOf([row], []));
    for await (const rows of sides.theirs)
      for (const row of rows) row.id ? theirs.add(hashOf(row.id) % parts, row) : keep(pairsOf([], [row]));
    for (let part = 0; part < parts; part++) {
      const reported = groupsByKey(theirs.items(part), keyOf);
      for (const [key, own] of groupsByKey(ours.items(part), keyOf)) {
        keep(pairsOf(own, reported.get(key) ?? []));
        reported.delete(key);
      }
      for (const rest of reported.values()) keep(pairsOf([], rest));
      await pause();
    }
    for (const bucket of pairs.numbers()) {
      yield pairs.items(bucket).sort((a, b) => placeOf(a) - placeOf(b));
      await pause();
    }
  } finally {
    for (const buckets of [ours, theirs, pairs]) buckets.close();
  }
}
