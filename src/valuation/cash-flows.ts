import type { FlowSink } from '../actuarial/projection/projection.js';
import { STREAM } from '../actuarial/projection/year-pattern.js';
import type { Sums } from '../money/sums.js';

/** No table runs longer. */
export const MOST_YEARS = 182;

/** Each future year has these, in this order. Outgo is positive, so premiums are negative. */
export const FLOW_COLUMNS = [
  'premiums',
  'claims',
  'survival_benefits',
  'surrenders',
  'expenses',
  'present_value',
] as const;
/** Year 0 has no flows, so its place holds these totals. */
export const FLOW_TOTALS = { premiums: 0, premiumsTimed: 1, outgo: 2, outgoTimed: 3 } as const;

const WIDTH = FLOW_COLUMNS.length;
export const FLOW_SIZE = WIDTH * (MOST_YEARS + 1);
const COLUMN_OF = Uint8Array.from(Object.keys(STREAM), (stream) =>
  ['premium', 'death refund', 'annuity lump certain', 'surrender', 'upkeep commission claimExpense'].findIndex((list) =>
    list.split(' ').includes(stream),
  ),
);

/** The expected cash flows of many policies, in minor units, rounded when they are handed in. */
export class CashFlows implements FlowSink {
  private readonly sums = new Float64Array(FLOW_SIZE);

  add(stream: number, year: number, cash: number, present: number, timed: number): void {
    const { sums } = this;
    sums[year * WIDTH + COLUMN_OF[stream]] += cash;
    sums[year * WIDTH + WIDTH - 1] += present;
    const total = stream === STREAM.premium ? FLOW_TOTALS.premiums : FLOW_TOTALS.outgo;
    sums[total] += present;
    sums[total + 1] += timed;
  }

  total(index: number): number {
    return this.sums[index];
  }

  addTo(line: Sums): void {
    for (const [index, sum] of this.sums.entries()) line.add(index, Math.round(sum));
  }
}
