import type { Assumptions } from '../../basis/assumptions.js';
import { larger, minorToText } from '../../money/minor-units.js';
import { decimalsOf } from '../../money/money.js';
import type { Tables } from '../tally.js';
import { groupedBy, groupsByKey, productId } from './grouped-by.js';
import { underProductFloor } from './product-floor.js';
import type { Series } from './summary.js';

/** Adds a product's bases together, with the product floor applied at each place of the series. */
function seriesOf(
  tables: Tables,
  name: 'runOff' | 'sensitivities',
  assumptions: Assumptions,
  length: number,
): Series[] {
  const extras = groupsByKey(tables.extras.sorted(), ({ key }) => productId(key));
  return groupedBy(tables[name].sorted(), ({ key }) => productId(key)).map((lines) => {
    const { currency, product } = lines[0].key;
    const places = Array.from({ length }, () => ({ pooled: 0n, others: 0n, funds: 0n }));
    for (const { key, totals } of lines) {
      const pools = underProductFloor(assumptions, key.basis);
      places[key.place][pools ? 'pooled' : 'others'] += totals.reserve.value;
      if (pools) places[key.place].funds += totals.unit_reserve.value;
    }
    const cashValues = (extras.get(productId(lines[0].key)) ?? []).reduce(
      (sum, { totals }) => sum + totals.pooled_cash_value.value,
      0n,
    );
    const reserves = places.map(({ pooled, others, funds }, place) => {
      // Cash values are known only at the valuation date.
      const least = name === 'runOff' && place > 0 ? funds : cashValues;
      return minorToText(others + larger(pooled, least), decimalsOf(assumptions.decimals, currency));
    });
    return { currency, product, reserves };
  });
}

export function sensitivitiesOf(tables: Tables, assumptions: Assumptions): Series[] {
  return seriesOf(tables, 'sensitivities', assumptions, assumptions.sensitivities.length);
}

/** Until the first year in which no product has a reserve left. */
export function runOffOf(tables: Tables, assumptions: Assumptions): Series[] {
  const longest = tables.runOff.sorted().reduce((most, { key }) => Math.max(most, key.place), 0);
  const all = seriesOf(tables, 'runOff', assumptions, longest + 2);
  const last = Math.max(0, ...all.map(({ reserves }) => reserves.findLastIndex((reserve) => Number(reserve) !== 0)));
  return all.map((series) => ({ ...series, reserves: series.reserves.slice(0, last + 2) }));
}
