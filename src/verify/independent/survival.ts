import type { MortalityTable, Rates } from '../../actuarial/mortality-table.js';
import type { Assumptions } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, ln, Memory, numberOf, ONE, remembered, smaller, ZERO } from './exact.js';
import { type ByYear, HORIZON, type PlainRates } from './plain-rates.js';

/** One life, or two until the first death. */
export interface Survival {
  readonly key: string;
  /** By policy year. */
  readonly q: readonly Exact[];
  force(t: number): Exact;
}

export type Statuses = readonly (readonly [sign: number, survival: Survival])[];

/** A basis's mortality, as it applies to both lives of one policy. */
export interface Mortality {
  readonly key: string;
  readonly table: MortalityTable;
  /** The multiplier times the improvement. */
  readonly factor: ByYear;
  /** 1 plus or minus the margin. */
  readonly loading: Exact;
}

export function mortalityOf(
  policy: Policy,
  tables: Assumptions['tables'],
  rates: PlainRates,
  loading = ONE,
): Mortality {
  const { basis } = policy.productBasis;
  const { multipliers, improvement } = basis;
  const table = tables[basis.table];
  if (multipliers === undefined && !improvement)
    return { key: `${numberOf(table)} ${loading}`, table, factor: () => ONE, loading };
  // A life's rates are listed to the table's end, which may be after the policy's.
  const [multiplier, yearlyFall] = [rates.continued(multipliers ?? 1), rates.continued(improvement?.rate ?? 0)];
  const issueYear = Math.floor(policy.issueDate / 10_000);
  const yearsImproved = (t: number): number => (improvement ? Math.max(0, issueYear + t - improvement.from) : 0);
  const factor = remembered((t) => multiplier(t).times(ONE.minus(yearlyFall(t)).pow(yearsImproved(t))));
  return { key: `${numberOf(basis)} ${loading} ${issueYear} ${rates.key}`, table, factor, loading };
}

function oneLife(key: string, rates: Rates, age: number, factor: ByYear, scale: Exact, closed: boolean): Survival {
  // A rate that reaches 1 at either step stays 1.
  const capped = (rate: Exact, by: Exact): Exact => (rate.gte(1) ? ONE : smaller(ONE, rate.times(by)));
  const scaled = (rate: number, t: number): Exact => capped(capped(exact(rate), factor(t)), scale);
  const q: Exact[] = [];
  while (!q.at(-1)?.eq(1)) {
    const rate =
      rates.select?.rows[age - rates.select.firstAge]?.[q.length] ?? rates.ultimate[age + q.length - rates.firstAge];
    if (rate === undefined) break;
    q.push(scaled(rate, q.length));
  }
  if (closed && q.length > 0) q[q.length - 1] = ONE;
  /** A life that is newly selected, or whose multiplier varies, has no year before issue. */
  const yearBefore = (): Exact | undefined => {
    const rate = rates.ultimate[age - 1 - rates.firstAge];
    const varies = Array.from({ length: HORIZON }, (_, t) => factor(t)).some((each) => !each.eq(factor(0)));
    return rate === undefined || ((rates.select || varies) && !q[0]?.eq(1)) ? undefined : scaled(rate, 0);
  };
  const force = remembered((t) => {
    const around = [t > 0 ? q[t - 1] : yearBefore(), q[t]];
    const logs = around.flatMap((rate) => (rate?.lt(1) ? ln(ONE.minus(rate)) : []));
    return logs.reduce((total, log) => total.minus(log.div(logs.length)), ZERO);
  });
  return { key, q, force };
}

const known = new Memory<Survival>(5000);

/** The statuses whose values add up to the policy's. With `alive`, only those that have not failed. */
export function statusesOf(
  policy: Policy,
  { key: mortality, table, factor, loading }: Mortality,
  closed: boolean,
  yearsOlder = 0,
  alive = false,
): Statuses {
  const life = (sex: string, issueAge: number, extra: number): Survival => {
    const [age, own] = [issueAge + yearsOlder, loading.times(exact(extra).plus(1))];
    const key = `${mortality} ${sex} ${age} ${own} ${closed}`;
    return known.get(key, () => oneLife(key, sex === 'M' ? table.male : table.female, age, factor, own, closed));
  };
  const { lives } = policy.productBasis.product;
  const first = life(policy.sex, policy.issueAge, policy.extraMortality);
  if (alive && policy.deaths > 2) return [];
  if (lives === 'single') return [[1, first]];
  const second = life(policy.sex2, policy.issueAge2, policy.extraMortality2);
  if (alive && policy.deaths > 0) return [[1, policy.deaths === 1 ? second : first]];
  const key = `${first.key} & ${second.key}`;
  const joint = known.get(key, () => ({
    key,
    q: first.q.slice(0, second.q.length).map((q, t) => q.plus(second.q[t]).minus(q.times(second.q[t]))),
    force: (t) => first.force(t).plus(second.force(t)),
  }));
  switch (lives) {
    case 'joint_life':
      return [[1, joint]];
    case 'last_survivor':
      return [
        [1, first],
        [1, second],
        [-1, joint],
      ];
  }
}

export const yearsOf = (statuses: Statuses): number => Math.max(0, ...statuses.map(([, { q }]) => q.length));

export function over(statuses: Statuses, value: (survival: Survival) => Exact): Exact {
  return statuses.reduce((total, [sign, survival]) => total.plus(value(survival).times(sign)), ZERO);
}
