import type { Minor } from './minor-units.js';

const CARRY_AT = 2 ** 52;

/** An exact running total: a float while that is exact, carried into a bigint before it stops being so. */
export class Total {
  /** It starts as a float, or V8 would recompile every caller when the first total outgrew a small integer. */
  private low = -0;
  private carried = 0n;

  add(amount: Minor): void {
    if (typeof amount === 'number') {
      const sum = this.low + amount;
      if (sum < CARRY_AT && sum > -CARRY_AT) {
        this.low = sum;
        return;
      }
    }
    this.carried += BigInt(this.low) + BigInt(amount);
    this.low = 0;
  }

  get value(): bigint {
    return this.carried + BigInt(this.low);
  }

  /** In a form that JSON keeps exact. */
  toJSON(): number | string {
    return this.carried === 0n ? this.low + 0 : String(this.value);
  }
}
