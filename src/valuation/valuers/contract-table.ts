import type { Contract } from '../../actuarial/contract.js';
import type { Commutation } from '../../actuarial/present-values.js';
import type { Valuer } from './valuer.js';

/** A row is five floats wide: two words of key, two of terms and places, then P, α and β. */
const FLOATS = 5;
const WORDS = 2 * FLOATS;

/**
 * Level contracts on one status, as rows of one open-addressed table. A contract made of objects costs a policy several
 * reads from main memory; a row costs one.
 */
export class ContractTable {
  private words = new Int32Array(1024 * WORDS);
  floats = new Float64Array(this.words.buffer);
  private count = 0;
  private readonly columns: Commutation[] = [];
  private readonly places = new Map<Commutation, number>();
  private readonly notices: Valuer['notices'][] = [];

  get bytes(): number {
    return this.words.byteLength;
  }

  /** The row, or −1. `lives` is never 0. */
  find(lives: number, terms: number): number {
    const row = this.rowFor(this.words, lives, terms);
    return this.words[row * WORDS] === 0 ? -1 : row;
  }

  add(lives: number, terms: number, { cover, funding }: Contract, notices: Valuer['notices']): number {
    if (++this.count * WORDS > 0.6 * this.words.length) this.grow();
    const { columns } = cover.values.parts[0];
    if (!this.places.has(columns)) this.places.set(columns, this.columns.push(columns) - 1);
    let noted = this.notices.findIndex((known) => known.length === notices.length && String(known) === String(notices));
    if (noted < 0) noted = this.notices.push(notices) - 1;
    const row = this.rowFor(this.words, lives, terms);
    const at = row * WORDS;
    this.words[at] = lives;
    this.words[at + 1] = terms;
    this.words[at + 2] = (noted << 24) | (funding.modificationYears << 16) | (cover.premiumTerm << 8) | cover.term;
    this.words[at + 3] = this.places.get(columns) as number;
    this.floats[row * FLOATS + 2] = cover.netPremium;
    this.floats[row * FLOATS + 3] = funding.firstYearPremium;
    this.floats[row * FLOATS + 4] = funding.renewalPremium;
    return row;
  }

  /** n, h and k in its three low bytes. */
  termsOf(row: number): number {
    return this.words[row * WORDS + 2];
  }

  columnsOf(row: number): Commutation {
    return this.columns[this.words[row * WORDS + 3]];
  }

  noticesOf(row: number): Valuer['notices'] {
    return this.notices[this.words[row * WORDS + 2] >> 24];
  }

  /** Where P is in `floats`; α and β follow. */
  premiumsOf(row: number): number {
    return row * FLOATS + 2;
  }

  private rowFor(words: Int32Array, lives: number, terms: number): number {
    const last = ((words.length / WORDS) | 0) - 1;
    const hash = Math.imul(Math.imul(lives, 0x9e3779b1) ^ terms, 0x85ebca6b);
    let row = (hash ^ (hash >>> 15)) & last;
    while (words[row * WORDS] !== 0 && (words[row * WORDS] !== lives || words[row * WORDS + 1] !== terms))
      row = (row + 1) & last;
    return row;
  }

  private grow(): void {
    const { words } = this;
    const larger = new Int32Array(2 * words.length);
    for (let at = 0; at < words.length; at += WORDS) {
      if (words[at] === 0) continue;
      const target = WORDS * this.rowFor(larger, words[at], words[at + 1]);
      for (let word = 0; word < WORDS; word++) larger[target + word] = words[at + word];
    }
    this.words = larger;
    this.floats = new Float64Array(larger.buffer);
  }
}
