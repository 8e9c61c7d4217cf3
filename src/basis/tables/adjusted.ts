import type { MortalityTable, Rates } from '../../actuarial/mortality-table.js';

export interface Adjustment {
  readonly mortality_multiplier?: number;
  /** A life aged x takes the rates of age x + shift. */
  readonly age_shift?: number;
}

/** min(1, k·q). A closing rate of 1 stays 1, so lighter mortality does not reopen the table. */
export function adjustedRates({ firstAge, ultimate, select }: Rates, multiplier: number, shift = 0): Rates {
  const scale = (rate: number): number => (rate >= 1 ? 1 : Math.min(1, rate * multiplier));
  return {
    firstAge: firstAge - shift,
    ultimate: ultimate.map(scale),
    select: select && {
      firstAge: select.firstAge - shift,
      rows: select.rows.map((row) => row.map((rate) => (rate === null ? null : scale(rate)))),
    },
  };
}

export function adjustedTable(table: MortalityTable, adjustment: Adjustment): MortalityTable {
  const { mortality_multiplier: multiplier = 1, age_shift: shift = 0 } = adjustment;
  const suffix = `${multiplier === 1 ? '' : ` × ${multiplier}`}${shift === 0 ? '' : `, age ${shift > 0 ? '+' : ''}${shift}`}`;
  if (suffix === '') return table;
  return {
    ...table,
    name: table.name + suffix,
    title: table.title + suffix,
    male: adjustedRates(table.male, multiplier, shift),
    female: adjustedRates(table.female, multiplier, shift),
  };
}
