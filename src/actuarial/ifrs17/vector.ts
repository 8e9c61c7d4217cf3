export const CASH_TYPES = ['premium', 'acquisition', 'claims', 'expenses', 'investment'] as const;
export const FLOW_TYPES = [...CASH_TYPES, 'risk', 'units'] as const;
export type CashType = (typeof CASH_TYPES)[number];
export type FlowType = (typeof FLOW_TYPES)[number];

/** The month is a `monthIndex`, and `at` runs from 0 at its start to 1 at its end. So its time is month + at. */
export type Flow = readonly [month: number, at: number, amount: number];

/** Best-estimate amounts within the contract boundary. Premiums and outgo are both positive. */
export type Vector = Readonly<Partial<Record<FlowType, readonly Flow[]>>> & {
  /** Present if `risk` is these shares of the other types. */
  readonly shares?: RiskShares;
};

export type Amounts = Readonly<Record<FlowType, number>>;
export type Cash = Readonly<Record<CashType, number>>;

/** The risk adjustment, as shares of the other types. */
export type RiskShares = Readonly<Partial<Record<CashType, number>>>;

export function byName<Name extends string, Value>(
  names: readonly Name[],
  of: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, of(name)])) as Record<Name, Value>;
}

export function sumBy<Item>(items: readonly Item[], amount: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += amount(item);
  return sum;
}

export const totalOf = (flows: readonly Flow[] = []): number => sumBy(flows, (flow) => flow[2]);

export const totalsOf = (vector: Vector): Amounts => byName(FLOW_TYPES, (type) => totalOf(vector[type]));

export const hasAny = (vector: Vector, types: readonly FlowType[] = FLOW_TYPES): boolean =>
  types.some((type) => vector[type]?.some(([, , amount]) => amount !== 0));

export const joined = (vectors: readonly Vector[]): Vector =>
  byName(FLOW_TYPES, (type) => ([] as Flow[]).concat(...vectors.map((vector) => vector[type] ?? [])));

/** The flows that are due by the end of a month. */
export const dueBy = (vector: Vector, month: number): Vector =>
  byName(FLOW_TYPES, (type) => vector[type]?.filter((flow) => flow[0] <= month) ?? []);

/** The others. */
export const restAfter = (vector: Vector, month: number): Vector =>
  byName(FLOW_TYPES, (type) => vector[type]?.filter((flow) => flow[0] > month) ?? []);

export function withRisk(vector: Vector, shares: RiskShares): Vector {
  const risk = CASH_TYPES.flatMap((type) => {
    const share = shares[type];
    return share ? (vector[type] ?? []).map(([month, at, amount]): Flow => [month, at, share * amount]) : [];
  });
  return { ...vector, risk, shares };
}

/** Outgo less premiums. */
export const netOutgo = ({ premium, acquisition, claims, expenses, investment }: Cash): number =>
  acquisition + claims + expenses + investment - premium;

/** PV + RA (32). */
export const fulfilment = (values: Amounts): number => netOutgo(values) + values.risk;

export const service = ({ claims, expenses, risk }: Amounts): number => claims + expenses + risk;

export const CLASSES = ['onerous', 'resilient', 'remaining'] as const;
export type ProfitabilityClass = (typeof CLASSES)[number];

/** From a contract's values at recognition (16, 24). */
export function classOf(values: Amounts): ProfitabilityClass {
  if (fulfilment(values) > 0) return 'onerous';
  return netOutgo(values) + 3 * values.risk < 0 ? 'resilient' : 'remaining';
}
