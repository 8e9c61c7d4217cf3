import type { Assumptions } from '../basis/assumptions.js';
import { listed } from '../basis/tables/reading.js';
import { withThousands } from '../money/money.js';
import type { MovementTables } from '../valuation/movement/lines.js';
import { largeMove } from './large-move.js';

function notRevalued({ notRevalued: table }: MovementTables): string[] {
  const lines = table.sorted();
  if (lines.length === 0) return [];
  const count = lines.reduce((sum, { totals }) => sum + totals.policies.value, 0n);
  const products = listed([...new Set(lines.map(({ key }) => key.product))].sort());
  return [
    `Opening policies of ${products} cannot be valued on today's bases (${withThousands(String(count))} rows), so the movement shows their change of basis and fund variance as alterations. The earlier portfolio may lack a column or a product that today's configuration has.`,
  ];
}

function priceMoves({ fundPrices: then }: Assumptions, { fundPrices: now }: Assumptions): string[] {
  if (!then || !now) return [];
  return Object.entries(now.prices).flatMap(([fund, price]) => {
    const move = Object.hasOwn(then.prices, fund) && largeMove(then.prices[fund], price);
    return move ? `The price of the fund ${fund} is ${withThousands(price)}, ${move}. Check ${now.file}.` : [];
  });
}

/** What is worth a look between the opening run's inputs and today's. */
export function sinceOpening(tables: MovementTables, opening: Assumptions, today: Assumptions): string[] {
  return [...notRevalued(tables), ...priceMoves(opening, today)];
}
