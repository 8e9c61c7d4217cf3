import { signFits } from '../../files/forms/amounts.js';

/** A currency that a file gives to all its amounts, and the words that do so. */
export interface StatedCurrency {
  readonly sign: string;
  readonly by: string;
}

export function currencyOfTitle(title: string): string | undefined {
  const named = /(?:mata uang|valuta|currency|amounts in|dalam|\()\W*\b(USD|SGD|EUR|JPY|AUD|MYR|GBP|IDR|Rp|Rupiah)\b/i;
  return named.exec(title)?.[1].toUpperCase().replace(/^R.*/, 'IDR');
}

/** `shown` is the sign in the format of every amount. */
export function statedCurrency(titles: readonly string[], shown: string | undefined): StatedCurrency | undefined {
  const title = titles.find(currencyOfTitle);
  if (title) return { sign: currencyOfTitle(title) as string, by: title };
  return shown ? { sign: shown, by: `The format ${shown}` } : undefined;
}

/** For a file with a column of currencies, whose amounts may be equivalents in the one that it states. */
export function equivalentsWarning(stated: StatedCurrency | undefined, currencies: readonly string[]): string[] {
  const others = [...new Set(currencies)].filter(
    (code) => stated && code && !signFits(stated.sign, code) && !stated.by.toUpperCase().includes(code),
  );
  return others.length > 0
    ? [
        `"${stated?.by}" says that the amounts are in ${stated?.sign}, but some rows are valued in ${others.join(' and ')}. If their amounts are equivalents, give them in their own currency.`,
      ]
    : [];
}
