import { type Minor, narrowed } from '../../money/minor-units.js';
import { EXCLUSION_CODES } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import { MOST_PACKED_WORDS, packPolicy, packTerms } from '../../portfolio/policy-coding.js';

// To match two portfolios in any order and in bounded memory, each row becomes a small binary record, and records are
// split into parts by a hash of the policy's id. A block is one chunk's records, sorted by part, after their offsets.

// Places are in 32-bit words. Every record starts with the three words of its fingerprint, and has an even size.
export const CLOSING_WORDS = 10;
const LONG_CLOSING_WORDS = 26;
/** A policy that may be late new business has a long record, and then itself, packed. */
export const RECENT_POLICY = LONG_CLOSING_WORDS + 1;
const RECENT_WORDS = RECENT_POLICY + MOST_PACKED_WORDS;
/** A valued row has `terms`, and an excluded one `date`. */
export const CLOSING = { state: 3, productBasis: 4, terms: 5, date: 5 } as const;
/** What a long record adds: the policies of a Difference, as a float; the day that its premiums stopped; 1 if they are waived. */
export const LONG = { policies: 10, paidUpOn: 14, waived: 15 } as const;
/** Where each amount's nearest float is. A long record also has the rest, which is 0 unless the amount is a bigint. */
const AMOUNTS = {
  sum: { nearest: 6, rest: 16 },
  reserve: { nearest: 8, rest: 18 },
  difference: { nearest: 12, rest: 20 },
  fund: { nearest: 22, rest: 24 },
} as const;
/** The state's low four bits are the outcome. These are the places of its other parts. */
export const STATE = { deaths: 4, long: 6, recent: 7, currency: 8 } as const;
/** An opening record ends with a packed policy, so its size varies. `size` shares its word with the currency. */
export const OPENING = { size: 3, productBasis: 4, policy: 5 } as const;

/** In place of a product: the opening run had the row, and did not value it. */
export const NOT_VALUED = -(2 ** 30);

/** What became of a row of the closing portfolio. */
export const OUTCOMES = ['valued', 'new', 'rejected', ...EXCLUSION_CODES] as const;

export const headerWords = (parts: number): number => 2 * ((parts + 2) >> 1);

export class Records {
  words: Int32Array;
  /** The same bytes. The float at word `at` is number `at / 2`. */
  floats: Float64Array;
  length: number;

  /** Empty, unless `words` are given. */
  constructor(
    private readonly side: 'opening' | 'closing',
    words?: Int32Array,
  ) {
    this.words = words ?? new Int32Array(65_536);
    this.floats = new Float64Array(this.words.buffer, this.words.byteOffset, this.words.length >> 1);
    this.length = words?.length ?? 0;
  }

  sizeAt(at: number): number {
    if (this.side === 'opening') return this.words[at + OPENING.size] & 255;
    if (!this.isLong(at)) return CLOSING_WORDS;
    return this.isRecent(at) ? RECENT_WORDS : LONG_CLOSING_WORDS;
  }

  isRecent(at: number): boolean {
    return (this.words[at + CLOSING.state] & (1 << STATE.recent)) !== 0;
  }

  isLong(at: number): boolean {
    return (this.words[at + CLOSING.state] & (1 << STATE.long)) !== 0;
  }

  /** Returns where the new record starts. */
  addClosing(state: number): number {
    const at = this.length;
    this.makeRoom(RECENT_WORDS);
    this.words[at + CLOSING.state] = state;
    this.length += this.sizeAt(at);
    return at;
  }

  /** A bigint needs a long record. */
  setAmount(at: number, name: keyof typeof AMOUNTS, amount: Minor): void {
    const { nearest, rest } = AMOUNTS[name];
    this.floats[(at + nearest) / 2] = Number(amount);
    if (typeof amount === 'bigint') this.floats[(at + rest) / 2] = Number(amount - BigInt(Number(amount)));
  }

  amountAt(at: number, name: keyof typeof AMOUNTS): Minor {
    const { nearest, rest } = AMOUNTS[name];
    const amount = this.floats[(at + nearest) / 2];
    return Number.isSafeInteger(amount) ? amount : narrowed(BigInt(amount) + BigInt(this.floats[(at + rest) / 2]));
  }

  /** `productBasis` is its number, or −1 less that for one that only the opening configuration can value. */
  addOpening(policy: Policy, productBasis: number): number {
    const at = this.length;
    this.makeRoom(OPENING.policy + MOST_PACKED_WORDS);
    const end = packPolicy(policy, this.words, this.floats, at + OPENING.policy);
    this.length = end + (end & 1);
    this.words[at + OPENING.size] = (policy.currency.number << 8) | (this.length - at);
    this.words[at + OPENING.productBasis] = productBasis;
    return at;
  }

  addNotValued(): number {
    const at = this.length;
    this.makeRoom(OPENING.policy + 1);
    this.length += OPENING.policy + 1;
    this.words[at + OPENING.size] = this.length - at;
    this.words[at + OPENING.productBasis] = NOT_VALUED;
    return at;
  }

  currencyAt(at: number): number {
    return this.words[at + OPENING.size] >> 8;
  }

  toBlock(parts: number): Int32Array {
    const { words, length } = this;
    const header = headerWords(parts);
    const block = new Int32Array(header + length);
    const next = new Int32Array(parts + 1);
    for (let at = 0; at < length; at += this.sizeAt(at)) next[((words[at + 2] >>> 1) % parts) + 1] += this.sizeAt(at);
    for (let part = 0; part < parts; part++) next[part + 1] += next[part];
    block.set(next);
    for (let at = 0, size = 0; at < length; at += size) {
      const part = (words[at + 2] >>> 1) % parts;
      const target = header + next[part];
      size = this.sizeAt(at);
      for (let word = 0; word < size; word++) block[target + word] = words[at + word];
      next[part] += size;
    }
    return block;
  }

  private makeRoom(words: number): void {
    if (this.length + words <= this.words.length) return;
    const larger = new Int32Array(2 * this.words.length);
    larger.set(this.words);
    this.words = larger;
    this.floats = new Float64Array(larger.buffer);
  }
}

const packed = new Int32Array(1 + MOST_PACKED_WORDS);
const packedFloats = new Float64Array(packed.buffer);

/** Differs if any field differs that the reserve before floors depends on, other than a unit fund. */
export function termsHash(policy: Policy): number {
  packed[1] = 0;
  const end = packTerms(policy, packed, packedFloats, 1);
  let hash = 1;
  for (let at = 1; at < end; at++) {
    hash = Math.imul(hash ^ packed[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
