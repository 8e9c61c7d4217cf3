import { FINGERPRINT_WORDS, fingerprint, type Key } from '../../portfolio/fingerprint.js';
import { SeenIds } from '../../portfolio/seen-ids.js';

const NO_KEY: Key = { bytes: Buffer.alloc(0), start: 0, end: 0 };

export function keyFrom(text: string): Key {
  const bytes = Buffer.from(text);
  return { bytes, start: 0, end: bytes.length };
}

/** Ids, or pairs of them, at about 22 bytes each however long they are. */
export class IdSet {
  size = 0;
  private readonly seen: SeenIds;
  private readonly words = new Int32Array(FINGERPRINT_WORDS);

  constructor(expected = 0) {
    this.seen = new SeenIds(expected);
  }

  /** Returns the row that had it first, or 0 if it is new. */
  add(row: number, id: Key, other = NO_KEY): number {
    fingerprint(id, other, this.words, 0);
    this.words[3] = row;
    const repeats = this.seen.add(this.words);
    if (repeats.length > 0) return repeats[0][1];
    this.size++;
    return 0;
  }

  has(id: Key, other = NO_KEY): boolean {
    fingerprint(id, other, this.words, 0);
    return this.seen.has(this.words);
  }
}
