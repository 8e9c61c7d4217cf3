import type { Assumptions, PortfolioKey } from '../basis/assumptions.js';
import { listed } from '../basis/tables/reading.js';
import type { Total } from '../money/total.js';
import type { Policy } from '../portfolio/policy.js';
import { isWorkedOut } from '../portfolio/read-keys.js';
import type { Tables } from './tally.js';

// A rate file that says Y where the portfolio says Yes would quietly give every policy its row for *.

const OTHER = '';

/** Without the labels of ranges. */
const wordsOf = ({ name, words }: PortfolioKey): string[] =>
  isWorkedOut(name) ? [] : words.filter((word) => /\p{L}/u.test(word) && !/^\d.* .*\d$/.test(word));

/** Counts the policies that have each word that the rate files and rules name under a heading. */
export class KeyCounts {
  private readonly keys: { place: number; totals: Map<string, Total>; other: Total }[];

  constructor({ portfolioKeys }: Assumptions, { keyWords }: Tables) {
    this.keys = portfolioKeys.flatMap((key, place) => {
      const total = (word: string): Total => keyWords.line({ name: key.name, word }).policies;
      const totals = new Map(wordsOf(key).map((word) => [word, total(word)]));
      return totals.size > 0 ? { place, totals, other: total(OTHER) } : [];
    });
  }

  add({ keyValues }: Policy): void {
    for (const { place, totals, other } of this.keys) (totals.get(keyValues[place].word) ?? other).add(1);
  }
}

/** A word that no policy has is worth a look if some policies have a word that its file or rule does not name. */
export function unmetWords({ portfolioKeys }: Assumptions, { keyWords }: Tables): string[] {
  return portfolioKeys.flatMap((key) => {
    const all = wordsOf(key);
    if (all.length === 0) return [];
    const count = (word: string): bigint => keyWords.line({ name: key.name, word }).policies.value;
    return Object.entries(key.wordsBy).flatMap(([user, own]) => {
      const unmet = all.filter((word) => own.includes(word) && count(word) === 0n);
      const others = [OTHER, ...all.filter((word) => !own.includes(word))].reduce((sum, word) => sum + count(word), 0n);
      if (unmet.length === 0 || others === 0n) return [];
      const words = listed(unmet.map((word) => `"${word}"`));
      return `${user} names the ${key.name} ${words}, which no policy has, and ${others} have one that it does not name. Check that both spell them alike.`;
    });
  });
}
