import type { Life } from '../../../src/actuarial/lives.js';
import type { Plan } from './plan.js';

// The present values of docs/methods/lives.md, summed term by term. No code is shared with src/.

export interface PlainStatus {
  p: number[];
  mu(t: number): number;
}

export function sum(count: number, term: (index: number) => number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += term(index);
  return total;
}

export function plainLife({ rates, issueAge }: Life, closed: boolean, yearsOlder = 0): PlainStatus {
  const x = issueAge + yearsOlder;
  const p = rates.ultimate.slice(x - rates.firstAge).map((q, t) => 1 - (rates.select?.rows[x]?.[t] ?? q));
  if (closed && p.length > 0) p[p.length - 1] = 0;
  const beforeIssue = rates.select && p[0] > 0 ? 0 : 1 - rates.ultimate[x - 1 - rates.firstAge];
  const mu = (t: number) => {
    const known = [t === 0 ? beforeIssue : p[t - 1], p[t]].filter((chance) => chance > 0);
    return sum(known.length, (index) => -Math.log(known[index]) / known.length);
  };
  return { p, mu };
}

export function statusValues({ p, mu }: PlainStatus, { interest: i, m, fractional, claims }: Plan) {
  const v = 1 / (1 + i);
  const delta = Math.log(1 + i);
  const E = (t: number, k: number) => {
    let value = k < 0 ? 0 : 1;
    for (let j = 0; j < k; j++) value *= v * (p[t + j] ?? 0);
    return value;
  };
  /** Σ E(t,j) · amount(p_{t+j}) */
  const discounted = (t: number, k: number, amount: (survival: number) => number) => {
    let [total, endowment] = [0, 1];
    for (const survival of p.slice(t, t + k)) {
      total += endowment * amount(survival);
      endowment *= v * survival;
    }
    return total;
  };
  const instalments = Array.from({ length: m }, (_, r) => v ** (r / m) / m);
  const a = (t: number, k: number) => {
    if (k <= 0 || t >= p.length) return 0;
    if (fractional === 'udd') return discounted(t, k, (s) => sum(m, (r) => instalments[r] * (1 - (r / m) * (1 - s))));
    const end = E(t, k);
    const twoTerms = discounted(t, k, () => 1) - ((m - 1) / (2 * m)) * (1 - end);
    if (fractional === 'woolhouse2') return twoTerms;
    return twoTerms - ((m * m - 1) / (12 * m * m)) * (delta + mu(t) - (end === 0 ? 0 : end * (delta + mu(t + k))));
  };
  const A = (t: number, k: number) => {
    if (k <= 0 || t >= p.length) return 0;
    if (claims === 'end_of_period') return 1 - m * (1 - v ** (1 / m)) * a(t, k) - E(t, k);
    return (claims === 'immediate' && i !== 0 ? i / delta : 1) * discounted(t, k, (s) => v * (1 - s));
  };
  return { years: p.length, E, a, A };
}

export type PlainValues = ReturnType<typeof statusValues>;

export function plainValues(plan: Plan, closed = plan.benefit === 'whole_life', yearsOlder = 0): PlainValues {
  const [x, y] = plan.lives.map((life) => plainLife(life, closed, yearsOlder));
  if (plan.kind === 'single') return statusValues(x, plan);
  const p = x.p.slice(0, y.p.length).map((survival, t) => survival * y.p[t]);
  const joint = statusValues({ p, mu: (t) => x.mu(t) + y.mu(t) }, plan);
  if (plan.kind === 'joint_life') return joint;
  const [first, second] = [statusValues(x, plan), statusValues(y, plan)];
  const either = (name: 'E' | 'a' | 'A') => (t: number, k: number) =>
    first[name](t, k) + second[name](t, k) - joint[name](t, k);
  return { years: Math.max(first.years, second.years), E: either('E'), a: either('a'), A: either('A') };
}
