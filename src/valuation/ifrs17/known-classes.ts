import { CLASSES, type ProfitabilityClass } from '../../actuarial/ifrs17/vector.js';
import { asWords } from '../../execution/task-message.js';

/** What a close remembers of a policy. */
export interface Remembered {
  readonly class: ProfitabilityClass;
  /** That of its term before this one, if it renews. */
  readonly earlier: ProfitabilityClass;
  /** A number from its portfolio, currency and cohort, which shows if one of them changes. */
  readonly mark: number;
}

// An entry is 54 bits of a policy's fingerprint, six for the mark, and two for each class.
// The low word comes first, as a 64-bit number has it.

export const MARKS = 64;
const BITS = 10;

export function classEntry(fingerprints: Int32Array, at: number, own: Remembered): [number, number] {
  const classes = 4 * CLASSES.indexOf(own.earlier) + CLASSES.indexOf(own.class);
  return [((fingerprints[at] >> BITS) << BITS) | (16 * own.mark + classes), fingerprints[at + 1]];
}

/** The class of every policy that has been recognised, in the order of their fingerprints. */
export class KnownClasses {
  private readonly words: Int32Array;

  constructor(bytes: Uint8Array) {
    this.words = asWords(bytes);
  }

  of(fingerprints: Int32Array, at: number): Remembered | undefined {
    const place = this.find(fingerprints[at], fingerprints[at + 1]);
    if (place < 0) return undefined;
    const word = this.words[place];
    return { class: CLASSES[word & 3], earlier: CLASSES[(word >> 2) & 3], mark: (word >>> 4) % MARKS };
  }

  /** The bytes of a table with these entries too. Each takes the place of any that its policy had. */
  with(lists: readonly Int32Array[]): Buffer {
    const all = new Int32Array(lists.reduce((length, list) => length + list.length, this.words.length));
    all.set(this.words);
    let end = this.words.length;
    for (const list of lists) {
      for (let at = 0; at < list.length; at += 2) {
        let place = this.find(list[at], list[at + 1]);
        if (place < 0) [place, end] = [end, end + 2];
        all[place] = list[at];
        all[place + 1] = list[at + 1];
      }
    }
    new BigUint64Array(all.buffer, 0, end / 2).sort();
    return Buffer.from(all.buffer, 0, 4 * end);
  }

  private find(low: number, high: number): number {
    const { words } = this;
    for (let from = 0, until = words.length / 2; from < until; ) {
      const middle = (from + until) >>> 1;
      const order = (words[2 * middle + 1] >>> 0) - (high >>> 0) || (words[2 * middle] >>> BITS) - (low >>> BITS);
      if (order === 0) return 2 * middle;
      if (order < 0) from = middle + 1;
      else until = middle;
    }
    return -1;
  }
}
