import type { MortalityTable, Rates } from '../../actuarial/mortality-table.js';
import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, ln, Memory, ONE, smaller, ZERO } from './exact.js';

/** One life, or two until the first death. */
export interface Survival {
  readonly key: string;
  /** By policy year. */
  readonly q: readonly Exact[];
  force(t: number): Exact;
}

export type Statuses = readonly (readonly [sign: number, survival: Survival])[];

function oneLife(key: string, rates: Rates, age: number, scale: Exact, closed: boolean): Survival {
  const scaled = (rate: number): Exact => (rate >= 1 ? ONE : smaller(ONE, scale.times(rate)));
  const q: Exact[] = [];
  while (!q.at(-1)?.eq(1)) {
    const rate =
      rates.select?.rows[age - rates.select.firstAge]?.[q.length] ?? rates.ultimate[age + q.length - rates.firstAge];
    if (rate === undefined) break;
    q.push(scaled(rate));
  }
  if (closed && q.length > 0) q[q.length - 1] = ONE;
  const yearBefore = rates.select && !q[0]?.eq(1) ? undefined : rates.ultimate[age - 1 - rates.firstAge];
  const force = (t: number): Exact => {
    const around = [t > 0 ? q[t - 1] : yearBefore === undefined ? undefined : scaled(yearBefore), q[t]];
    const logs = around.flatMap((rate) => (rate?.lt(1) ? ln(ONE.minus(rate)) : []));
    return logs.reduce((total, log) => total.minus(log.div(logs.length)), ZERO);
  };
  return { key, q, force };
}

const known = new Memory<Survival>(5000);

/** The statuses whose values add up to the policy's. With `alive`, only those that have not failed. */
export function statusesOf(
  policy: Policy,
  table: MortalityTable,
  scale: Exact,
  closed: boolean,
  yearsOlder = 0,
  alive = false,
): Statuses {
  const life = (sex: string, issueAge: number, extra: number): Survival => {
    const [age, own] = [issueAge + yearsOlder, scale.times(exact(extra).plus(1))];
    const key = `${table.name} ${sex} ${age} ${own} ${closed}`;
    return known.get(key, () => oneLife(key, sex === 'M' ? table.male : table.female, age, own, closed));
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
