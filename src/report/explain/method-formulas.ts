import type { Cover } from '../../actuarial/cover.js';
import { modificationPeriod } from '../../actuarial/methods/method.js';
import type { Model } from './model.js';
import { yardstickFormula } from './status-sheets.js';

const PRELIMINARY_TERM =
  'first_annuity*(net_premium*modified_annuity-first_cost)/(modified_annuity-first_annuity)-first_cost';
const TWENTY_PAY = 'first_annuity*yardstick_next-first_cost';
const dearer = (yes: string, no: string): string => `IF(net_premium>yardstick_now*(1+1e-12),${yes},${no})`;

/** The allowance L and the period k of the basis's method, with any whole life premiums that they measure against. */
export function methodFormulas(model: Model, cover: Cover): { allowance: string; years: string | number } {
  const { method, modification_years, yardstick_years = 19 } = model.basis;
  const { premiumTerm: h, lives } = cover;
  if (method === 'zillmer')
    return { allowance: 'acquisition', years: modificationPeriod(cover, modification_years ?? 'premium_term') };
  if (method === 'premium_sufficiency') return { allowance: 'acquisition', years: h };
  const years = method === 'new_jersey' ? modificationPeriod(cover, modification_years ?? 20) : h;
  if (years === 1 || method === 'net_level' || method === 'gross_premium') return { allowance: '0', years };
  if (method === 'fpt' || method === 'new_jersey') return { allowance: PRELIMINARY_TERM, years };

  const yardstick = (yearsOlder: number, paying: number): void => {
    const label = `W(${yearsOlder},${Number.isFinite(paying) ? paying : 'for life'}): whole life premium${yearsOlder ? ', a year older' : ''}`;
    model.define(
      yearsOlder ? 'yardstick_next' : 'yardstick_now',
      label,
      yardstickFormula(model, lives, yearsOlder, paying),
    );
  };
  if (method === 'canadian') {
    yardstick(0, Number.POSITIVE_INFINITY);
    const allowance = '(first_annuity*yardstick_now-first_cost)*premium_annuity/(premium_annuity-first_annuity)';
    return { allowance: dearer(allowance, PRELIMINARY_TERM), years };
  }
  yardstick(1, method !== 'commissioners' ? 19 : yardstick_years === 'premium_term_less_one' ? h - 1 : yardstick_years);
  if (method === 'commissioners') return { allowance: 'yardstick_next-first_cost', years };
  if (method === 'crvm') return { allowance: `MAX(0,MIN(${PRELIMINARY_TERM},${TWENTY_PAY}))`, years };
  yardstick(0, 20);
  return { allowance: dearer(TWENTY_PAY, PRELIMINARY_TERM), years: dearer(String(Math.min(h, 20)), String(h)) };
}
