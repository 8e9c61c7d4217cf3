import { withThousands } from '../../money/money.js';
import type { Exchange } from '../../valuation/reporting/converted.js';
import { largeMove } from '../large-move.js';

/** Each is worth thousands of rupiah, so a rate on the wrong side of 1,000 is upside down or has lost its thousands. */
const STRONG = ['USD', 'EUR', 'GBP', 'SGD', 'AUD', 'CHF'];

/** Rates that are more likely a slip than a fact. */
export function rateWarnings({ currency, rates, opening_rates = {} }: Exchange): string[] {
  return Object.entries(rates).flatMap(([code, rate]) => {
    const stated = `1 ${code} is taken as ${currency} ${withThousands(rate)}`;
    const tooLow = currency === 'IDR' && STRONG.includes(code) && Number(rate) < 1000;
    const tooHigh = code === 'IDR' && STRONG.includes(currency) && Number(rate) > 1 / 1000;
    if (tooLow || tooHigh) return `${stated}, which is far from any real rate. Check the file of exchange rates.`;
    const move = largeMove(opening_rates[code] ?? rate, rate);
    return move ? `${stated}, ${move}. Check the file of exchange rates.` : [];
  });
}
