import type { Cover } from '../../actuarial/cover.js';
import type { MethodName } from '../../actuarial/methods/index.js';
import { type MethodOptions, modificationPeriod } from '../../actuarial/methods/method.js';
import type { Model } from './model.js';
import { yardstickFormula } from './status-sheets.js';

export interface MethodFormulas {
  /** L */
  readonly allowance: string;
  /** k */
  readonly years: string | number;
  /** The allowance is a cost that the basis states, and the first premium is like the others. */
  readonly statedCosts?: true;
}

/** Adds W(y,j) to the workbook, and returns its name. */
type Yardstick = (yearsOlder: 0 | 1, payingYears: number) => string;

const PRELIMINARY_TERM =
  'first_annuity*(net_premium*modified_annuity-first_cost)/(modified_annuity-first_annuity)-first_cost';

const twentyPay = (yardstick: Yardstick): string => `first_annuity*${yardstick(1, 19)}-first_cost`;

const ifDearer = (than: string, yes: string | number, no: string | number): string =>
  `IF(net_premium>${than}*(1+1e-12),${yes},${no})`;

/** With k = 1 no renewal year can repay an allowance. */
const modified = (
  years: number,
  formulas: () => Omit<MethodFormulas, 'years'> & Partial<MethodFormulas>,
): MethodFormulas => (years === 1 ? { allowance: '0', years } : { years, ...formulas() });

const FORMULAS: Record<MethodName, (cover: Cover, options: MethodOptions, yardstick: Yardstick) => MethodFormulas> = {
  net_level: ({ premiumTerm: h }) => ({ allowance: '0', years: h }),
  fpt: ({ premiumTerm: h }) => modified(h, () => ({ allowance: PRELIMINARY_TERM })),
  commissioners: ({ premiumTerm: h }, { yardstick_years: years = 19 }, yardstick) =>
    modified(h, () => ({ allowance: `${yardstick(1, years === 'premium_term_less_one' ? h - 1 : years)}-first_cost` })),
  crvm: ({ premiumTerm: h }, _, yardstick) =>
    modified(h, () => ({ allowance: `MAX(0,MIN(${PRELIMINARY_TERM},${twentyPay(yardstick)}))` })),
  new_jersey: (cover, { modification_years = 20 }) =>
    modified(modificationPeriod(cover, modification_years), () => ({ allowance: PRELIMINARY_TERM })),
  illinois: ({ premiumTerm: h }, _, yardstick) =>
    modified(h, () => {
      const [allowance, than] = [twentyPay(yardstick), yardstick(0, 20)];
      return { allowance: ifDearer(than, allowance, PRELIMINARY_TERM), years: ifDearer(than, Math.min(h, 20), h) };
    }),
  canadian: ({ premiumTerm: h }, _, yardstick) =>
    modified(h, () => {
      const than = yardstick(0, Number.POSITIVE_INFINITY);
      const allowance = `(first_annuity*${than}-first_cost)*premium_annuity/(premium_annuity-first_annuity)`;
      return { allowance: ifDearer(than, allowance, PRELIMINARY_TERM) };
    }),
  zillmer: (cover, { modification_years = 'premium_term' }) => ({
    allowance: 'acquisition',
    years: modificationPeriod(cover, modification_years),
    statedCosts: true,
  }),
  premium_sufficiency: ({ premiumTerm: h }) => ({ allowance: 'acquisition', years: h, statedCosts: true }),
};

/** The allowance and the period of the basis's method, with any whole life premiums that they measure against. */
export function methodFormulas(model: Model, method: MethodName, cover: Cover): MethodFormulas {
  return FORMULAS[method](cover, model.basis, (yearsOlder, paying) => {
    const name = yearsOlder ? 'yardstick_next' : 'yardstick_now';
    const label = `W(${yearsOlder},${Number.isFinite(paying) ? paying : 'for life'}): whole life premium${yearsOlder ? ', a year older' : ''}`;
    model.define(name, label, yardstickFormula(model, cover.lives, yearsOlder, paying));
    return name;
  });
}
