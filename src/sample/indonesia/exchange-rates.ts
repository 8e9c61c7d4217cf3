import { type Period, parsePeriod, periodShifted } from '../../calendar/period.js';
import { dollarPrice, marketMonth } from './market.js';

const HEADINGS =
  '# EXAMPLE figures: replace them with your own. Rupiah for one dollar. Add a row for each period that you close.\n' +
  'period,currency,rate,source\n';
const FIRST = parsePeriod('2024-01');

export const exchangeRateRow = ({ name, valuationDate }: Period): string =>
  `${name},USD,${dollarPrice(marketMonth(valuationDate))},made-up example`;

/** It stops at `last`, so that a later close is refused until someone gives its rate. */
export function exchangeRatesCsv(last: Period): string {
  let text = HEADINGS;
  for (let period = FIRST; period.valuationDate <= last.valuationDate; period = periodShifted(period, 1))
    text += `${exchangeRateRow(period)}\n`;
  return text;
}
