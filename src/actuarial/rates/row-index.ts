import type { KeyValue, RateRow } from './rate-table.js';

const NONE: readonly number[] = [];

/** Narrows a long file down to the few rows that could match. Rows are known by their places. */
export class RowIndex {
  /** For each key: the rows that ask for just one word or number, and the others. */
  private readonly keys: { exact: Map<string | number, number[]>; wide: number[] }[];

  constructor(private readonly rows: readonly RateRow[]) {
    this.keys = (rows[0]?.when ?? []).map((_, key) => {
      const own = { exact: new Map<string | number, number[]>(), wide: [] as number[] };
      for (const [place, { when }] of rows.entries()) {
        const { word, range } = when[key] ?? {};
        const only = range ? (word === undefined && range[0] === range[1] ? range[0] : undefined) : word;
        if (only === undefined) own.wide.push(place);
        else own.exact.get(only)?.push(place) ?? own.exact.set(only, [place]);
      }
      return own;
    });
  }

  /** In the file's order. A key whose value is undefined narrows nothing. */
  candidates(values: readonly (KeyValue | undefined)[]): number[] {
    let best: (readonly number[])[] | undefined;
    let fewest = this.rows.length;
    for (const [key, { exact, wide }] of this.keys.entries()) {
      const value = values[key];
      if (!value) continue;
      const lists = [wide, exact.get(value.word) ?? NONE, exact.get(value.number) ?? NONE];
      const count = lists[0].length + lists[1].length + lists[2].length;
      if (count < fewest) [best, fewest] = [lists, count];
    }
    return best ? best.flat().sort((a, b) => a - b) : [...this.rows.keys()];
  }
}
