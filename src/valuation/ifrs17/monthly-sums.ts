import { type FlowLine, type PolicyFlows, zeros } from '../../actuarial/ifrs17/flows/policy-flows.js';
import { byName, CASH_TYPES, type Flow, type Vector } from '../../actuarial/ifrs17/vector.js';

/** Whole numbers below this are added exactly. */
const CARRY_AT = 2 ** 52;

/** Each policy's amount is rounded to this many parts of a minor unit, so that no order of adding changes a total. */
const PARTS = 256;

/** For each calendar month, Σ amount and then Σ amount × time in the month. Both are exact, as a `Total` is. */
class SumLine {
  readonly sums = zeros(1);
  length = 0;
  readonly carried = new Map<number, bigint>();

  reach(length: number): number[] {
    const { sums } = this;
    if (length > this.length) this.length = length;
    while (sums.length < length) sums.push(0);
    return sums;
  }

  add(place: number, amount: number): void {
    const sum = this.sums[place] + amount;
    if (Math.abs(sum) < CARRY_AT) this.sums[place] = sum;
    else {
      this.carry(place, BigInt(this.sums[place]) + BigInt(amount));
      this.sums[place] = 0;
    }
  }

  carry(place: number, amount: bigint): void {
    this.carried.set(place, (this.carried.get(place) ?? 0n) + amount);
  }

  total(place: number): number {
    const carried = this.carried.get(place);
    return carried === undefined ? this.sums[place] : Number(carried + BigInt(this.sums[place]));
  }

  /** A calendar month has the end of one policy month, then the day's payments, then the start of the next. */
  addCash({ onDay, evenly, end }: FlowLine, first: number, day: number): void {
    const sums = this.reach(2 * (end - first));
    const earlyTime = day / 2;
    const lateTime = (1 + day) / 2;
    let ending = first > 0 ? PARTS * day * evenly[first - 1] : 0;
    for (let month = first, place = 0; month < end; month++, place += 2) {
      const spread = PARTS * evenly[month];
      const starting = (1 - day) * spread;
      const paid = PARTS * onDay[month];
      const amount = Math.floor(ending + paid + starting + 0.5);
      if (amount !== 0) {
        const timed = Math.floor(ending * earlyTime + paid * day + starting * lateTime + 0.5);
        const sum = sums[place] + amount;
        const timedSum = sums[place + 1] + timed;
        if (Math.abs(sum) + Math.abs(timedSum) < CARRY_AT) {
          sums[place] = sum;
          sums[place + 1] = timedSum;
        } else {
          this.add(place, amount);
          this.add(place + 1, timed);
        }
      }
      ending = day * spread;
    }
  }

  /** Likewise of coverage units, which are whole minor units and have no time in the month. */
  addUnits({ onDay, evenly, end }: FlowLine, first: number, day: number): void {
    const sums = this.reach(end - first);
    let ending = first > 0 ? day * evenly[first - 1] : 0;
    for (let month = first; month < end; month++) {
      const amount = Math.floor(ending + onDay[month] + (1 - day) * evenly[month] + 0.5);
      const sum = sums[month - first] + amount;
      if (Math.abs(sum) < CARRY_AT) sums[month - first] = sum;
      else this.add(month - first, amount);
      ending = day * evenly[month];
    }
  }
}

/** For each type, what has been carried out of its sums. */
export type Carried = readonly (readonly (readonly [place: number, sum: string])[])[];

/** The flows of many policies, from one calendar month on. */
export class MonthlySums {
  private readonly cash = CASH_TYPES.map(() => new SumLine());
  private readonly units = new SumLine();
  private readonly lines = [...this.cash, this.units];

  constructor(readonly first: number) {}

  add({ cash, lines, first, day }: PolicyFlows): this {
    for (let at = 0; at < cash.length; at++) if (cash[at].end > first) this.cash[at].addCash(cash[at], first, day);
    if (lines.units.end > first) this.units.addUnits(lines.units, first, day);
    return this;
  }

  /** It keeps its memory for the next chunk. */
  clear(): void {
    for (const line of this.lines) {
      line.sums.fill(0, 0, line.length);
      line.length = 0;
      line.carried.clear();
    }
  }

  get isEmpty(): boolean {
    return this.lines.every(({ length }) => length === 0);
  }

  get carried(): Carried {
    return this.lines.map(({ carried }) => [...carried].map(([place, sum]) => [place, String(sum)]));
  }

  /** One for each type. */
  get parts(): Float64Array[] {
    return this.lines.map(({ sums, length }) => new Float64Array(sums).subarray(0, length));
  }

  /** Adds another's. */
  merge(carried: Carried, parts: readonly Float64Array[]): void {
    for (const [at, line] of this.lines.entries()) {
      const sums = parts[at];
      line.reach(sums.length);
      for (let place = 0; place < sums.length; place++) line.add(place, sums[place]);
      for (const [place, sum] of carried[at]) line.carry(place, BigInt(sum));
    }
  }

  /** In whole units of a currency with so many decimals, to a hundredth of its minor unit. */
  vector(decimals: number): Vector {
    const cash = byName(CASH_TYPES, (type) => {
      const line = this.cash[CASH_TYPES.indexOf(type)];
      const flows: Flow[] = [];
      for (let place = 0; place < line.length; place += 2) {
        const sum = line.total(place);
        const hundredths = Math.round((100 * sum) / PARTS);
        if (hundredths === 0) continue;
        const at = Math.min(1, Math.max(0, line.total(place + 1) / sum));
        flows.push([this.first + place / 2, Math.round(at * 1e4) / 1e4, hundredths / 10 ** (decimals + 2)]);
      }
      return flows;
    });
    const units = Array.from(
      { length: this.units.length },
      (_, at): Flow => [this.first + at, 0.5, this.units.total(at) / 10 ** decimals],
    );
    return { ...cash, units: units.filter(([, , amount]) => amount !== 0) };
  }
}
