import { FINGERPRINT_WORDS, fingerprint, type Key } from '../../portfolio/fingerprint.js';
import { type Repeat, SeenIds } from '../../portfolio/seen-ids.js';

const NO_KEY: Key = { bytes: Buffer.alloc(0), start: 0, end: 0 };

export function keyFrom(text: string): Key {
  const bytes = Buffer.from(text);
  return { bytes, start: 0, end: bytes.length };
}

/** Ids, or pairs of them, each with a number above 0. A set takes many at once far quicker than one by one. */
export class IdBatch {
  private words = new Int32Array(1024 * FINGERPRINT_WORDS);
  private length = 0;

  push(number: number, id: Key, other = NO_KEY): void {
    if (this.length === this.words.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.words);
      this.words = larger;
    }
    fingerprint(id, other, this.words, this.length);
    this.words[this.length + 3] = number;
    this.length += FINGERPRINT_WORDS;
  }

  /** Empties it. What it returns is good until the next `push`. */
  take(): Int32Array {
    const taken = this.words.subarray(0, this.length);
    this.length = 0;
    return taken;
  }
}

/** It keeps about 22 bytes of each id, however long that is. */
export class IdSet {
  size = 0;
  private readonly seen: SeenIds;

  constructor(expected = 0) {
    this.seen = new SeenIds(expected);
  }

  /** Returns the number of each id that was here already, and the number that it came with then. */
  add(batch: IdBatch): Repeat[] {
    const words = batch.take();
    const repeats = this.seen.add(words);
    this.size += words.length / FINGERPRINT_WORDS - repeats.length;
    return repeats;
  }

  /** The numbers of the batch's ids that are here. */
  find(batch: IdBatch): number[] {
    return this.seen.find(batch.take());
  }
}
