import { toAmount } from '../../money/minor-units.js';
import { Money } from '../../money/money.js';
import { type Layout, supplies } from '../../portfolio/layout.js';
import { EXCLUSION_CODES } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';

// To match two portfolios in any order and in bounded memory, each row becomes a small binary record, and records are
// dealt into parts by a hash of the policy's id. A block is one chunk's records, sorted by part, after their offsets.

/** In 32-bit words. Every record starts with the three words of its fingerprint. */
export const CLOSING_WORDS = 10;
export const CLOSING = { state: 3, on: 4, terms: 5, date: 5, sum: 3, reserve: 4 } as const;
export const OPENING = { state: 3, on: 4, issueDate: 5, ages: 6, months: 7, sum: 4, premium: 5, rare: 6 } as const;

/** What became of a row of the closing portfolio. */
export const OUTCOMES = ['valued', 'new', 'rejected', ...EXCLUSION_CODES] as const;

export function openingWords(layout: Layout, hasLoans: boolean): number {
  const rare =
    hasLoans ||
    (['policy_count', 'extra_mortality', 'extra_mortality2'] as const).some((column) => supplies(layout, column));
  return rare ? 20 : 12;
}

export const headerWords = (parts: number): number => 2 * ((parts + 2) >> 1);

export class Records {
  words: Int32Array;
  /** The same bytes. A record's floats are counted from its start, `at / 2`. */
  floats: Float64Array;
  length: number;

  constructor(
    readonly size: number,
    words: Int32Array = new Int32Array(size * 4096),
    filled = false,
  ) {
    this.words = words;
    this.floats = new Float64Array(words.buffer, words.byteOffset, words.length >> 1);
    this.length = filled ? words.length : 0;
  }

  /** Returns where the new record starts. */
  add(): number {
    if (this.length === this.words.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.words);
      this.words = larger;
      this.floats = new Float64Array(larger.buffer);
    }
    this.length += this.size;
    return this.length - this.size;
  }

  toBlock(parts: number): Int32Array {
    const { words, size, length } = this;
    const header = headerWords(parts);
    const block = new Int32Array(header + length);
    const next = new Int32Array(parts + 1);
    for (let at = 0; at < length; at += size) next[((words[at + 2] >>> 1) % parts) + 1] += size;
    for (let part = 0; part < parts; part++) next[part + 1] += next[part];
    block.set(next);
    for (let at = 0; at < length; at += size) {
      const part = (words[at + 2] >>> 1) % parts;
      const target = header + next[part];
      for (let word = 0; word < size; word++) block[target + word] = words[at + word];
      next[part] += size;
    }
    return block;
  }
}

const flagsOf = (policy: Policy): number =>
  (policy.frequency << 5) |
  (policy.deaths << 3) |
  (policy.paidUp ? 4 : 0) |
  (policy.sex === 'F' ? 2 : 0) |
  (policy.sex2 === 'F' ? 1 : 0);
const agesOf = (policy: Policy): number => (policy.deferment << 20) | (policy.issueAge2 << 10) | policy.issueAge;
const monthsOf = (policy: Policy): number => (policy.months << 16) | policy.premiumMonths;

/** `on` is the product's number; negative for one that only the opening configuration can value. */
export function writeOpening(records: Records, at: number, policy: Policy, on: number): void {
  const { words, floats } = records;
  words[at + OPENING.state] = (policy.currency.number << 10) | flagsOf(policy);
  words[at + OPENING.on] = on;
  words[at + OPENING.issueDate] = policy.issueDate;
  words[at + OPENING.ages] = agesOf(policy);
  words[at + OPENING.months] = monthsOf(policy);
  floats[at / 2 + OPENING.sum] = Number(policy.sumAssured);
  floats[at / 2 + OPENING.premium] = Number(policy.grossPremium ?? 0);
  if (records.size > 12)
    floats.set([policy.count, policy.extraMortality, policy.extraMortality2, policy.loanRate], at / 2 + OPENING.rare);
}

/** Fills all of the policy but its product and currency. */
export function readOpening({ words, floats, size }: Records, at: number, policy: Policy): void {
  const [flags, ages, months] = [words[at + OPENING.state], words[at + OPENING.ages], words[at + OPENING.months]];
  const sum = floats[at / 2 + OPENING.sum];
  policy.issueDate = words[at + OPENING.issueDate];
  policy.frequency = (flags >> 5) & 31;
  policy.deaths = (flags >> 3) & 3;
  policy.paidUp = (flags & 4) !== 0;
  policy.sex = flags & 2 ? 'F' : 'M';
  policy.sex2 = flags & 1 ? 'F' : 'M';
  policy.deferment = ages >> 20;
  policy.issueAge2 = (ages >> 10) & 1023;
  policy.issueAge = ages & 1023;
  policy.months = months >>> 16;
  policy.premiumMonths = months & 0xffff;
  policy.sumAssured = Number.isSafeInteger(sum) ? sum : toAmount(new Money(sum), 0);
  policy.grossPremium = floats[at / 2 + OPENING.premium];
  if (size > 12)
    [policy.count, policy.extraMortality, policy.extraMortality2, policy.loanRate] = floats.subarray(
      at / 2 + OPENING.rare,
    );
  policy.settle();
}

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixedFloat(hash: number, value: number): number {
  float[0] = value;
  return mixed(mixed(hash, halves[0]), halves[1]);
}

/** Differs if anything differs that the reserve depends on, besides the product. */
export function termsHash(policy: Policy): number {
  let hash = mixed(mixed(mixed(mixed(1, policy.issueDate), flagsOf(policy)), agesOf(policy)), monthsOf(policy));
  hash = mixedFloat(hash, Number(policy.sumAssured));
  if (policy.productBasis.needsPremium) hash = mixedFloat(hash, Number(policy.grossPremium ?? 0));
  return mixedFloat(
    hash,
    policy.count + 3 * policy.extraMortality + 31 * policy.extraMortality2 + 331 * policy.loanRate,
  );
}
