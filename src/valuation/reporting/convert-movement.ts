import { Money, sumOf } from '../../money/money.js';
import { groupsByKey, productId } from '../summary/grouped-by.js';
import { EXPERIENCE_AMOUNTS, type ProductMovement, type ReserveGroup } from '../summary/summary.js';
import { EXCHANGE_LINE, type Exchange } from './converted.js';
import { addedUp, alike, Converter, type Rates } from './converter.js';

type Lines = Readonly<Record<string, string>>;
type Statement = 'reserve' | 'sum_assured' | 'amount_in_force';

/** The two runs' reserves, each converted at its own rates and still under its policies' currency. */
export interface Ends {
  readonly opening: readonly ReserveGroup[];
  readonly closing: readonly ReserveGroup[];
}

/**
 * The opening figure is at the opening rate, and every flow and the closing figure at the closing rate, so
 *   exchange differences = opening figure × (closing rate − opening rate).
 * The residual is again what the other lines leave unexplained: the converted residual, and any rounding.
 */
export function convertMovement(
  movement: readonly ProductMovement[],
  ends: Ends,
  { currency: reporting, rates, opening_rates = {} }: Exchange,
  places: number,
): ProductMovement[] {
  const openingRates: Rates = { ...rates, ...opening_rates };
  const changes = Object.entries(rates).map(([code, rate]) => [
    code,
    new Money(rate).minus(openingRates[code]).toFixed(),
  ]);
  const [atOpening, atClosing, atChange] = [openingRates, rates, Object.fromEntries(changes)].map(
    (own) => new Converter(own, places),
  );
  const sides = [ends.opening, ends.closing].map((groups) => groupsByKey(groups, productId));

  const converted = movement.map((own) => {
    const { currency } = own;
    const flows = (lines: Lines, columnOf: (line: string) => string): Lines =>
      Object.fromEntries(
        Object.entries(lines).map(([line, amount]) => [line, atClosing.next(currency, columnOf(line), amount)]),
      );
    const statement = (part: Statement): Lines => {
      const { opening, residual, closing, ...steps } = own[part];
      const [from, to] =
        part === 'amount_in_force'
          ? [atOpening.next(currency, part, opening), atClosing.next(currency, part, closing)]
          : sides.map((side) => sumOf((side.get(productId(own)) ?? []).map((group) => group[part])).toFixed(places));
      const lines = {
        opening: from,
        ...flows(steps, (line) => `${part} ${line}`),
        [EXCHANGE_LINE]: atChange.next(currency, part, opening),
      };
      return { ...lines, residual: new Money(to).minus(sumOf(Object.values(lines))).toFixed(places), closing: to };
    };
    return {
      ...own,
      reserve: statement('reserve'),
      // As one column, so that a product's parts add up to its line of new business.
      new_business: flows(own.new_business, () => 'parts of new business'),
      sum_assured: statement('sum_assured'),
      amount_in_force: statement('amount_in_force'),
      change_of_basis: flows(own.change_of_basis ?? {}, () => 'parts of the change of basis'),
      experience: atClosing
        .lines([{ ...own.experience, currency }], EXPERIENCE_AMOUNTS)
        .map(({ currency, ...own }) => own)[0],
    };
  });
  return alike(converted, ({ product }) => [product]).map((own) => {
    const { currency, product, ...parts } = own[0];
    const sums = (Object.keys(parts) as (keyof typeof parts)[]).map((part) => [
      part,
      addedUp(own.map((each) => each[part])),
    ]);
    return { currency: reporting, product, ...Object.fromEntries(sums) };
  });
}
