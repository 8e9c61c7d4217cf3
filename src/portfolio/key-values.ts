import { readAmount } from '../files/forms/amounts.js';
import { TYPED_NUMBER } from '../files/forms/form.js';
import { SINGLE } from './forms/words.js';

// The one spelling in which a rate file's cell and a policy's value are compared.

/** The word of a term for life. */
export const LIFE = 'life';

export function wordIn(text: string): string {
  return text
    .replace(TYPED_NUMBER, '')
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
}

export const frequencyWord = (frequency: number): string => (frequency === SINGLE ? 'single' : `${frequency} a year`);

export function currencyCodeIn(text: string): string {
  return text
    .toUpperCase()
    .replace(/^(RP\.?|RUPIAH)$/, 'IDR')
    .replace(/^US\$$/, 'USD');
}

/** Each number that the text may be: none, one, or two if its decimal mark is in doubt. 25% is 0.25. */
export function numbersIn(text: string, mark?: 'point' | 'comma'): number[] {
  // A code such as ABC1 is a word, and not an amount in the currency ABC.
  const { meanings } =
    /^[+-]?[\d.,]/.test(text.replace(TYPED_NUMBER, '')) && !/\p{L}{2}/u.test(text)
      ? readAmount(text.replace(/ ?%$/, ''))
      : { meanings: {} };
  const all = Object.entries(meanings).filter(([, digits]) => digits !== undefined);
  const marked = all.filter(([form]) => form === `decimal_${mark}`);
  return (marked.length > 0 ? marked : all).map(([, digits]) =>
    text.endsWith('%') ? Number(`${digits}e-2`) : Number(digits),
  );
}
