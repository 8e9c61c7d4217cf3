import { LINES } from '../../basis/assumptions.js';
import { toMoney } from '../../money/minor-units.js';
import type { Money } from '../../money/money.js';
import type { LineKey } from '../claims-summary.js';
import type { MonthCell, ProductClaims } from '../register/claim-totals.js';

/** Months, as `monthIndex` counts them. */
export type Months = readonly [first: number, last: number];

/** The last `count` spans of `length` months, oldest first. */
export function spansTo(lastMonth: number, length: number, count: number): Months[] {
  return Array.from({ length: count }, (_, at) => {
    const last = lastMonth - length * (count - 1 - at);
    return [last - length + 1, last];
  });
}

/** Which span a month is in, counted from this one and with its length. */
export const spanFrom = ([first, last]: Months, month: number): number =>
  Math.floor((month - first) / (last - first + 1));

/** The used claims of one line in one currency. */
export class LineClaims {
  readonly cells: readonly MonthCell[];

  constructor(
    readonly key: LineKey,
    readonly decimals: number,
    readonly products: readonly ProductClaims[],
  ) {
    this.cells = products.flatMap(({ cells }) => [...cells.values()]);
  }

  total(wanted: (cell: MonthCell) => boolean, measure: 'amount' | 'ceded' = 'amount'): Money {
    return toMoney(
      this.cells.reduce((sum, cell) => (wanted(cell) ? sum + cell[measure].value : sum), 0n),
      this.decimals,
    );
  }

  /** Cumulative, in minor units. Developments are as long as origins, so the last diagonal is whole. */
  triangle(origins: readonly Months[]): bigint[][] {
    const [first] = origins[0];
    const spanOf = (month: number): number => spanFrom(origins[0], month);
    const rows = origins.map((_, i) => new Array<bigint>(origins.length - i).fill(0n));
    for (const { incurred, reported, amount } of this.cells)
      if (incurred >= first) rows[spanOf(incurred)][spanOf(reported) - spanOf(incurred)] += amount.value;
    for (const row of rows) for (let j = 1; j < row.length; j++) row[j] += row[j - 1];
    return rows;
  }
}

export const lineId = ({ currency, line }: LineKey): string => `${currency} ${LINES.indexOf(line)}`;
