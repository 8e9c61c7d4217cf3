import type { Ledger } from '../../money/ledger.js';
import { toMoney } from '../../money/minor-units.js';
import { type Decimals, decimalsOf, type Money, sumOf } from '../../money/money.js';
import { EVENT, EVENTS, NEW_ROLL, OPENING_ROLL, REVALUED, ROLL_LINES } from '../movement/lines.js';
import { groupedBy } from './grouped-by.js';
import { MOVEMENT_LINES, NEW_BUSINESS_LINES, type ProductMovement, type ReserveGroup } from './summary.js';

type Part = 'reserve' | 'policies' | 'sum_assured';

/** The residual is what the other lines leave unexplained. No line is derived from it. */
function balanced(
  opening: Money,
  steps: Record<string, Money>,
  closing: Money,
  places: number,
): Record<string, string> {
  const [from, to] = [opening.toDecimalPlaces(places), closing];
  const rounded = Object.entries(steps).map(([line, amount]) => [line, amount.toDecimalPlaces(places)] as const);
  const residual = to.minus(from).minus(sumOf(rounded.map(([, amount]) => amount)));
  const lines = [['opening', from], ...rounded, ['residual', residual], ['closing', to]] as const;
  return Object.fromEntries(
    lines.map(([line, amount]) => [
      line,
      amount.abs().isZero() ? amount.abs().toFixed(places) : amount.toFixed(places),
    ]),
  );
}

/** The opening and closing figures are the two runs' own totals; the lines between come from matching the policies. */
export function movementOf(
  ledger: Ledger,
  opening: readonly ReserveGroup[],
  closing: readonly ReserveGroup[],
  decimals: Decimals,
): ProductMovement[] {
  const matched = new Map(ledger.sorted().map(({ key, sums }) => [`${key[0]}${key[1]}`, sums]));
  const keyOf = ({ currency, product }: ReserveGroup): string => currency + product;
  const products = groupedBy([...opening, ...closing], keyOf).map(([group]) => group);
  return products
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .map((group) => {
      const { currency, product } = group;
      const places = decimalsOf(decimals, currency);
      const at = (index: number, digits = places): Money =>
        toMoney(matched.get(keyOf(group))?.total(index) ?? 0, digits);
      const total = (side: readonly ReserveGroup[], measure: Part | 'unfloored_reserve'): Money =>
        sumOf(side.flatMap((each) => (keyOf(each) === keyOf(group) ? each[measure] : [])));
      const floors = (side: readonly ReserveGroup[]): Money =>
        total(side, 'reserve').minus(total(side, 'unfloored_reserve'));
      const rolled = (line: (typeof ROLL_LINES)[number]): Money => at(OPENING_ROLL + ROLL_LINES.indexOf(line));
      const fresh = ROLL_LINES.map((_, index) => at(NEW_ROLL + index));
      const steps = {
        change_of_basis: at(REVALUED).minus(total(opening, 'unfloored_reserve')),
        new_business: sumOf(fresh),
        net_premiums: rolled('premiums'),
        tabular_interest: rolled('interest'),
        tabular_cost: rolled('cost'),
        expenses: rolled('expenses'),
        benefit_payments: rolled('payments'),
        expected_lapses: rolled('lapses'),
        released_by_death: at(EVENT.death),
        released_by_maturity: at(EVENT.maturity).plus(at(EVENT.expiry)),
        released_by_surrender: at(EVENT.surrender),
        released_by_lapse: at(EVENT.lapse),
        vanished: at(EVENT.vanished),
        rejected: at(EVENT.rejected),
        appeared: at(EVENT.appeared),
        alterations: at(EVENT.alterations),
        change_in_floors: floors(closing).minus(floors(opening)),
      };
      const part = (measure: Part, lines: Record<string, Money>, digits: number): Record<string, string> =>
        balanced(total(opening, measure), lines, total(closing, measure), digits);
      const events = (offset: number, digits: number): Record<string, Money> =>
        Object.fromEntries(EVENTS.map((event) => [event, at(EVENT[event] + offset, digits)]));
      return {
        currency,
        product,
        reserve: part('reserve', steps, places),
        new_business: Object.fromEntries(NEW_BUSINESS_LINES.map((line, index) => [line, fresh[index].toFixed(places)])),
        policies: part('policies', events(1, 0), 0),
        sum_assured: part('sum_assured', events(2, places), places),
      } as ProductMovement;
    });
}

/** One part of the movement, added up over the products of each currency. */
export function movementTotals<Key extends Part | 'new_business'>(
  movement: readonly ProductMovement[],
  part: Key,
  decimals: Decimals,
): Record<string, ProductMovement[Key]> {
  const totals = groupedBy(movement, (line) => line.currency).map((own) => {
    const places = part === 'policies' ? 0 : decimalsOf(decimals, own[0].currency);
    const lines = part === 'reserve' ? MOVEMENT_LINES : Object.keys(own[0][part]);
    const sums = lines.map((line) => [
      line,
      sumOf(own.map((each) => (each[part] as Record<string, string>)[line])).toFixed(places),
    ]);
    return [own[0].currency, Object.fromEntries(sums)];
  });
  return Object.fromEntries(totals);
}
