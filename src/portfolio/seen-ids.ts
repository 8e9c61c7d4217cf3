import { FINGERPRINT_WORDS } from './fingerprint.js';

/** A row whose id an earlier row already had, and that earlier row. */
export type Repeat = readonly [row: number, firstRow: number];

const SHARDS = 1024;
/** Two words of hash, and the row: 0 marks an empty slot. */
const SLOT_WORDS = 3;
const AHEAD = 256 * FINGERPRINT_WORDS;
const FULLEST = 0.8;

/**
 * The fingerprints of every id so far, in open-addressed tables that grow one at a time.
 * With the shard's 10 bits, 74 tell two ids apart: a false repeat among ten million has a chance of 3 in 10⁹.
 */
export class SeenIds {
  private readonly shards: Int32Array[];
  /** Kept only so that the reads are not optimised away. */
  fetched = 0;
  private readonly counts = new Int32Array(SHARDS);

  constructor(expected = 0) {
    const slots = 16 + Math.ceil(expected / SHARDS / 0.55);
    this.shards = Array.from({ length: SHARDS }, () => new Int32Array(slots * SLOT_WORDS));
  }

  /** Adds a chunk's fingerprints, and returns those that were here already. */
  add(fingerprints: Int32Array): Repeat[] {
    const repeats: Repeat[] = [];
    for (let at = 0; at < fingerprints.length; at += FINGERPRINT_WORDS) {
      if (at % AHEAD === 0) this.fetch(fingerprints, at);
      const shard = fingerprints[at + 2] & (SHARDS - 1);
      const row = fingerprints[at + 3];
      const firstRow = insert(this.shards[shard], fingerprints[at], fingerprints[at + 1], row);
      if (firstRow !== 0) repeats.push([row, firstRow]);
      else if (++this.counts[shard] * SLOT_WORDS > FULLEST * this.shards[shard].length) this.grow(shard);
    }
    return repeats;
  }

  /** The rows of those fingerprints that are here. */
  find(fingerprints: Int32Array): number[] {
    const rows: number[] = [];
    for (let at = 0; at < fingerprints.length; at += FINGERPRINT_WORDS) {
      if (at % AHEAD === 0) this.fetch(fingerprints, at);
      const table = this.shards[fingerprints[at + 2] & (SHARDS - 1)];
      if (table[slotOf(table, fingerprints[at], fingerprints[at + 1]) + 2] !== 0) rows.push(fingerprints[at + 3]);
    }
    return rows;
  }

  /** Reads that do not depend on each other wait for memory together, where the inserts would wait one by one. */
  private fetch(fingerprints: Int32Array, from: number): void {
    let sum = 0;
    for (let at = from, end = Math.min(from + AHEAD, fingerprints.length); at < end; at += FINGERPRINT_WORDS) {
      const table = this.shards[fingerprints[at + 2] & (SHARDS - 1)];
      sum ^= table[homeOf(table, fingerprints[at]) + 2];
    }
    this.fetched = sum;
  }

  private grow(shard: number): void {
    const old = this.shards[shard];
    const larger = new Int32Array(Math.ceil((old.length / SLOT_WORDS) * 1.5) * SLOT_WORDS);
    for (let at = 0; at < old.length; at += SLOT_WORDS) {
      if (old[at + 2] !== 0) insert(larger, old[at], old[at + 1], old[at + 2]);
    }
    this.shards[shard] = larger;
  }
}

function homeOf(table: Int32Array, first: number): number {
  return ((((first >>> 0) / 2 ** 32) * (table.length / SLOT_WORDS)) | 0) * SLOT_WORDS;
}

/** Where the hash is, or else the empty slot that it would go in. */
function slotOf(table: Int32Array, first: number, second: number): number {
  let at = homeOf(table, first);
  while (table[at + 2] !== 0 && !(table[at] === first && table[at + 1] === second)) {
    at += SLOT_WORDS;
    if (at === table.length) at = 0;
  }
  return at;
}

/** Returns the row that already has this hash, or 0 once it is stored. */
function insert(table: Int32Array, first: number, second: number, row: number): number {
  const at = slotOf(table, first, second);
  if (table[at + 2] !== 0) return table[at + 2];
  table[at] = first;
  table[at + 1] = second;
  table[at + 2] = row;
  return 0;
}
