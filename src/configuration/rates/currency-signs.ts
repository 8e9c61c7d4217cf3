import type { RateRow } from '../../actuarial/rates/rate-table.js';
import { InputError } from '../../errors.js';
import { readAmount, signFits } from '../../files/forms/amounts.js';

const NAMED = /(?<!\p{L})(rp|idr|usd|sgd|myr|eur|gbp|jpy|aud|cny|hkd)(?!\p{L})|[a-z]{0,2}\$|[€£¥]/iu;

/**
 * Holds each amount of a file with the key `currency` to its row's. Of any other file, returns the currency signs
 * that its amounts have, for its basis or product to check.
 */
export function signsOf(
  rows: readonly RateRow[],
  keys: readonly string[],
  heading: string,
  cells: readonly string[],
): string[] | undefined {
  const headed = NAMED.exec(heading.replace(/rupiah/i, 'Rp'))?.[0] ?? '';
  const signs = cells.map((cell) => readAmount(cell).sign || headed);
  const key = keys.indexOf('currency');
  if (key < 0) return signs.some(Boolean) ? [...new Set(signs.filter(Boolean))] : undefined;
  for (const [at, { line, when, value }] of rows.entries()) {
    const currency = when[key]?.word?.toUpperCase();
    if (value === 0) continue;
    if (!currency) throw new InputError(`Line ${line} gives the same amount in every currency. Name its currency.`);
    if (!signFits(signs[at], currency))
      throw new InputError(`Line ${line} is for ${currency}, but its amount is marked ${signs[at]}. Mend one of them.`);
  }
  return undefined;
}
