import type { Minor } from './minor-units.js';

const CARRY_AT = 2 ** 52;

/** Exact running totals side by side: floats while they are exact, carried into bigints before they stop being so. */
export class Sums {
  private readonly low: Float64Array;
  private readonly carried: bigint[];

  constructor(size: number) {
    this.low = new Float64Array(size);
    this.carried = new Array<bigint>(size).fill(0n);
  }

  add(index: number, amount: Minor): void {
    if (typeof amount === 'number') {
      const sum = this.low[index] + amount;
      if (sum < CARRY_AT && sum > -CARRY_AT) {
        this.low[index] = sum;
        return;
      }
    }
    this.carried[index] += BigInt(this.low[index]) + BigInt(amount);
    this.low[index] = 0;
  }

  total(index: number): bigint {
    return this.carried[index] + BigInt(this.low[index]);
  }

  /** Each total in a form that JSON keeps exact. */
  toJSON(): (number | string)[] {
    return this.carried.map((carried, index) => (carried === 0n ? this.low[index] : String(this.total(index))));
  }
}
