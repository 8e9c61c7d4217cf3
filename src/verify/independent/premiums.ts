import type { Basis } from '../../basis/assumptions.js';
import { type Exact, exact, larger, smaller, ZERO } from './exact.js';
import type { PlainCover } from './plain-cover.js';

export interface Premiums {
  readonly level: Exact;
  readonly first: Exact;
  readonly renewal: Exact;
  /** k */
  readonly years: number;
}

/** W(y,j) */
export type Yardstick = (yearsOlder: number, payingYears: number) => Exact;

export function premiumsOf(cover: PlainCover, basis: Basis, wholeLife: Yardstick): Premiums {
  const { paysUntil } = cover.payments;
  const h = Math.ceil(paysUntil / 12);
  const a = (years: number): Exact => cover.annuity(0, Math.min(12 * years, paysUntil));
  const level = cover.benefits(0).div(a(h));
  const { method, modification_years = method === 'new_jersey' ? 20 : h, yardstick_years = 19 } = basis;
  let k = Math.min(h, modification_years === 'premium_term' ? h : modification_years);
  if (method === 'zillmer' || method === 'premium_sufficiency') {
    const renewal = level.plus(
      cover
        .annuity(0, cover.months)
        .times(basis.upkeep_rate ?? 0)
        .plus(basis.acquisition_rate ?? 0)
        .div(a(k)),
    );
    return { level, first: renewal, renewal, years: k };
  }
  if (k === 1 || method === 'net_level') return { level, first: level, renewal: level, years: k };

  const [a1, c] = [a(1), cover.benefits(0, 1)];
  const preliminary = a1
    .times(level.times(a(k)).minus(c))
    .div(a(k).minus(a1))
    .minus(c);
  const twentyPay = (): Exact => a1.times(wholeLife(1, 19)).minus(c);
  const dearerThan = (payingYears: number): boolean =>
    level.gt(wholeLife(0, payingYears).times(exact('1.000000000001')));
  const FOR_LIFE = 1000;
  let allowance = preliminary;
  if (method === 'commissioners')
    allowance = wholeLife(1, yardstick_years === 'premium_term_less_one' ? h - 1 : yardstick_years).minus(c);
  else if (method === 'crvm') allowance = larger(ZERO, smaller(preliminary, twentyPay()));
  else if (method === 'illinois' && dearerThan(20)) [allowance, k] = [twentyPay(), Math.min(h, 20)];
  else if (method === 'canadian' && dearerThan(FOR_LIFE))
    allowance = a1.times(wholeLife(0, FOR_LIFE)).minus(c).times(a(h)).div(a(h).minus(a1));
  const renewal = level.plus(allowance.div(a(k)));
  return { level, first: renewal.minus(allowance.div(a1)), renewal, years: k };
}
