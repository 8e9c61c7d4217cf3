import { STREAM } from './year-pattern.js';

/** No table runs longer. */
export const MOST_YEARS = 182;

/** Each year from the valuation date has these, in this order. Outgo is positive, so premiums are negative. */
export const FLOW_COLUMNS = [
  'premiums',
  'claims',
  'survival_benefits',
  'surrenders',
  'expenses',
  'present_value',
] as const;
export const FLOW_WIDTH = FLOW_COLUMNS.length;
export const PRESENT_VALUE = FLOW_WIDTH - 1;
export const FLOW_SIZE = FLOW_WIDTH * (MOST_YEARS + 1);

/** Year 0 has no flows, so its place holds totals: present values, and those times their time in years. */
export const FLOW_TOTALS = { premiums: 0, premiumsTimed: 1, net: 2, netTimed: 3 } as const;

const STREAMS_BY_COLUMN = [
  ['premium'],
  ['death', 'refund'],
  ['annuity', 'lump', 'certain'],
  ['surrender'],
  ['upkeep', 'commission', 'claimExpense'],
];
export const COLUMN_OF = Uint8Array.from(Object.keys(STREAM), (stream) =>
  STREAMS_BY_COLUMN.findIndex((streams) => streams.includes(stream)),
);

/** Expected cash flows, which a projection adds to. */
export type CashFlows = Float64Array;

export const noCashFlows = (): CashFlows => new Float64Array(FLOW_SIZE);
