import { type PlainValues, plainValues } from './plain-values.js';
import type { Plan } from './plan.js';

/** The reserve methods of docs/methods/net-premium.md, in its own symbols. No code is shared with src/. */
export function plainReserves(plan: Plan) {
  const { benefit, method, options } = plan;
  const values = plainValues(plan);
  const { a } = values;
  const n = benefit === 'whole_life' ? values.years : plan.term;
  const h = Math.min(plan.premiumTerm || n, n);
  const onDeath = benefit === 'pure_endowment' ? 0 : 1;
  const onSurvival = benefit === 'pure_endowment' || benefit === 'endowment' ? 1 : 0;
  const B = (t: number, on = values) => onDeath * on.A(t, n - t) + onSurvival * on.E(t, n - t);
  const P = B(0) / a(0, h);
  const a1 = a(0, 1);
  const c = onDeath * values.A(0, 1);
  const F = (k: number) => (a1 * (P * a(0, k) - c)) / (a(0, k) - a1) - c;
  const W = (y: number, j = Number.POSITIVE_INFINITY) => {
    const older = plainValues(plan, true, y);
    return older.A(0, older.years) / older.a(0, Math.min(j, older.years));
  };
  const above = (yardstick: number) => P - yardstick > 1e-12 * yardstick;
  const years = (stated: number | string) => (typeof stated === 'number' ? stated : h);
  const Y = options.yardstick_years === 'premium_term_less_one' ? h - 1 : (options.yardstick_years ?? 19);
  const z = options.acquisition_rate ?? 0;
  const g = options.upkeep_rate ?? 0;
  const newJerseyYears = Math.min(h, years(options.modification_years ?? 20));

  const [allowance, k] = {
    net_level: () => [0, h],
    fpt: () => [F(h), h],
    commissioners: () => [W(1, Y) - c, h],
    crvm: () => [Math.max(0, Math.min(F(h), a1 * W(1, 19) - c)), h],
    new_jersey: () => [F(newJerseyYears), newJerseyYears],
    illinois: () => (above(W(0, 20)) ? [a1 * W(1, 19) - c, Math.min(h, 20)] : [F(h), h]),
    canadian: () => [above(W(0)) ? ((a1 * W(0) - c) * a(0, h)) / (a(0, h) - a1) : F(h), h],
    zillmer: () => [0, Math.min(h, years(options.modification_years ?? h))],
    premium_sufficiency: () => [0, h],
  }[method]();
  const L = k === 1 ? 0 : allowance;
  const beta = P + (L + z + g * a(0, n)) / a(0, k);
  const alpha = beta - L / a1;

  /** V_t before the end of the term; `on` values the same premiums on a lone survivor. */
  const prospective = (t: number, on: PlainValues = values) => {
    const outgo = B(t, on) + g * on.a(t, n - t);
    return plan.paidUp ? outgo : outgo - P * on.a(t, h - t) - (beta - P) * on.a(t, k - t);
  };
  const V = (t: number, on?: PlainValues) => {
    if (t === n) return benefit === 'term' ? 0 : 1;
    return t === 0 && !plan.paidUp ? -z : prospective(t, on);
  };
  const premium = (t: number) => (plan.paidUp || t >= h ? 0 : (t === 0 ? alpha : t < k ? beta : P) - g);
  return { values, n, h, k, z, g, P, alpha, beta, onDeath, B, V, premium };
}
