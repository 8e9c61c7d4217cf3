import { Sums } from './sums.js';

export type LedgerKey = readonly (string | number)[];
export type LedgerData = readonly (readonly [LedgerKey, readonly (number | string)[]])[];

/** Exact totals by key. Adding is associative, so the way a portfolio is cut into chunks cannot change them. */
export class Ledger {
  private readonly lines = new Map<string, { key: LedgerKey; sums: Sums }>();

  line(key: LedgerKey, size: number): Sums {
    const name = key.join('\u0000');
    let line = this.lines.get(name);
    if (!line) {
      line = { key, sums: new Sums(size) };
      this.lines.set(name, line);
    }
    return line.sums;
  }

  has(key: LedgerKey): boolean {
    return this.lines.has(key.join('\u0000'));
  }

  get size(): number {
    return this.lines.size;
  }

  merge(data: LedgerData): void {
    for (const [key, amounts] of data) {
      const sums = this.line(key, amounts.length);
      for (let index = 0; index < amounts.length; index++) {
        const amount = amounts[index];
        sums.add(index, typeof amount === 'number' ? amount : BigInt(amount));
      }
    }
  }

  /** In the order of their keys. */
  sorted(): { key: LedgerKey; sums: Sums }[] {
    return [...this.lines].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, line]) => line);
  }

  toJSON(): LedgerData {
    return [...this.lines.values()].map(({ key, sums }) => [key, sums.toJSON()]);
  }
}
