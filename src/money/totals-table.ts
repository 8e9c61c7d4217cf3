import { minorToText } from './minor-units.js';
import { Total } from './total.js';

export type Totals<Name extends string> = Readonly<Record<Name, Total>>;

export interface TotalsLine<Key, Name extends string> {
  readonly key: Key;
  readonly totals: Totals<Name>;
}

/** Each line's key, and its totals in the order of their names. */
export type TotalsData<Key> = readonly (readonly [Key, readonly (number | string)[]])[];

/** Exact, named totals by key. Adding is associative, so the way a portfolio is cut into chunks cannot change them. */
export class TotalsTable<Key extends object, Name extends string> {
  private readonly lines = new Map<string, TotalsLine<Key, Name>>();

  constructor(
    private readonly keyNames: readonly (keyof Key)[],
    private readonly names: readonly Name[],
  ) {}

  line(key: Key): Totals<Name> {
    const id = this.idOf(key);
    let line = this.lines.get(id);
    if (!line) {
      line = { key, totals: Object.fromEntries(this.names.map((name) => [name, new Total()])) as Totals<Name> };
      this.lines.set(id, line);
    }
    return line.totals;
  }

  has(key: Key): boolean {
    return this.lines.has(this.idOf(key));
  }

  get size(): number {
    return this.lines.size;
  }

  merge(data: TotalsData<Key>): void {
    for (const [key, amounts] of data) {
      const totals = this.line(key);
      for (const [index, name] of this.names.entries()) {
        const amount = amounts[index];
        totals[name].add(typeof amount === 'number' ? amount : BigInt(amount));
      }
    }
  }

  /** In the order of their keys, as text. */
  sorted(): TotalsLine<Key, Name>[] {
    return [...this.lines].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, line]) => line);
  }

  toJSON(): TotalsData<Key> {
    return [...this.lines.values()].map(({ key, totals }) => [key, this.names.map((name) => totals[name].toJSON())]);
  }

  private idOf(key: Key): string {
    let id = '';
    for (const name of this.keyNames) {
      const part = key[name];
      id += `${Array.isArray(part) ? part.join('\u0000') : part}\u0000`;
    }
    return id;
  }
}

/** Some of a line's totals, as plain decimals. */
export function asMoney<Name extends string>(
  totals: Totals<NoInfer<Name>>,
  names: readonly Name[],
  decimals: number,
): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, minorToText(totals[name].value, decimals)])) as Record<
    Name,
    string
  >;
}
