import { RESERVE_KINDS } from '../../basis/reserve-kinds.js';
import { inOrder, type TechnicalLine } from '../technical/technical-lines.js';
import { Converter, type Rates } from './converter.js';

/** The policies' kinds are converted as one column, so that they add up to the company's reserve. */
export function convertTechnical(
  lines: readonly TechnicalLine[],
  currency: string,
  rates: Rates,
  places: number,
): TechnicalLine[] {
  const converter = new Converter(rates, places);
  return inOrder(
    lines.map((line) => {
      const [gross, ceded] = (['gross', 'ceded'] as const).map((side) =>
        converter.next(line.currency, `${RESERVE_KINDS[line.kind]} ${side}`, line[side]),
      );
      return { ...line, currency, gross, ceded };
    }),
  );
}
