import {
  type FlowLine,
  type PolicyFlows,
  PROJECTED_TYPES,
  type ProjectedType,
} from '../../actuarial/ifrs17/flows/policy-flows.js';
import { byName, type Flow, type Vector } from '../../actuarial/ifrs17/vector.js';

/** Whole numbers below this are added exactly. */
const CARRY_AT = 2 ** 52;

/** Each policy's amount is rounded to this many parts of a minor unit, so that no order of adding changes a total. */
const partsOf = (type: ProjectedType): number => (type === 'units' ? 1 : 256);

/** For each calendar month, Σ amount and then Σ amount × time in the month. Both are exact, as a `Total` is. */
class SumLine {
  sums = new Float64Array(0);
  length = 0;
  readonly carried = new Map<number, bigint>();

  reach(length: number): void {
    this.length = Math.max(this.length, length);
    if (length <= this.sums.length) return;
    const longer = new Float64Array(length + 2 * (length >> 3));
    longer.set(this.sums);
    this.sums = longer;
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
  addPolicy({ onDay, evenly, end }: FlowLine, first: number, day: number, parts: number): void {
    this.reach(2 * (end - first));
    let before = first > 0 ? evenly[first - 1] : 0;
    for (let month = first, place = 0; month < end; month++, place += 2) {
      const ending = day * before;
      before = evenly[month];
      const starting = (1 - day) * before;
      const amount = ending + onDay[month] + starting;
      if (amount === 0) continue;
      const timed = (ending * day) / 2 + onDay[month] * day + (starting * (1 + day)) / 2;
      this.add(place, Math.floor(amount * parts + 0.5));
      this.add(place + 1, Math.floor(timed * parts + 0.5));
    }
  }
}

/** For each type: how many sums follow, and what has been carried out of them. */
export type SumsHead = readonly (readonly [length: number, carried: readonly (readonly [number, string])[]])[];

/** The flows of many policies, from one calendar month on. */
export class MonthlySums {
  private readonly lines = PROJECTED_TYPES.map(() => new SumLine());

  constructor(readonly first: number) {}

  add(flows: PolicyFlows): this {
    for (let at = 0; at < PROJECTED_TYPES.length; at++) {
      const type = PROJECTED_TYPES[at];
      const line = flows.lines[type];
      if (line.end > flows.first) this.lines[at].addPolicy(line, flows.first, flows.day, partsOf(type));
    }
    return this;
  }

  get head(): SumsHead {
    return this.lines.map(({ length, carried }) => [length, [...carried].map(([place, sum]) => [place, String(sum)])]);
  }

  get body(): Float64Array[] {
    return this.lines.map(({ sums, length }) => sums.subarray(0, length));
  }

  /** Adds another's, whose body starts at `from`. Returns where that ends. */
  merge(head: SumsHead, body: Float64Array, from: number): number {
    let at = from;
    for (const [index, [length, carried]] of head.entries()) {
      const line = this.lines[index];
      line.reach(length);
      for (let place = 0; place < length; place++) line.add(place, body[at++]);
      for (const [place, sum] of carried) line.carry(place, BigInt(sum));
    }
    return at;
  }

  /** In whole units of a currency with so many decimals, to a hundredth of its minor unit. */
  vector(decimals: number): Vector {
    return byName(PROJECTED_TYPES, (type) => {
      const line = this.lines[PROJECTED_TYPES.indexOf(type)];
      const flows: Flow[] = [];
      for (let place = 0; place < line.length; place += 2) {
        const sum = line.total(place);
        const hundredths = Math.round((100 * sum) / partsOf(type));
        if (hundredths === 0) continue;
        const at = Math.min(1, Math.max(0, line.total(place + 1) / sum));
        flows.push([this.first + place / 2, Math.round(at * 1e4) / 1e4, hundredths / 10 ** (decimals + 2)]);
      }
      return flows;
    });
  }
}
