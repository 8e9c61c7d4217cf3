import type { Risk } from '../actuarial/products/product.js';
import { mapExpenses } from '../actuarial/projection/assumptions.js';
import { mapRates } from '../actuarial/rates/rate-table.js';
import { type Basis, shiftedInterest } from './assumptions.js';

export type Scales = Readonly<Partial<Record<'mortality' | 'morbidity' | 'lapse' | 'expenses', number>>>;

/** The basis with its rates multiplied, for a margin or a sensitivity. Commission is a contract, and stays. */
export function scaledBasis(basis: Basis, { mortality = 1, morbidity = 1, lapse = 1, expenses = 1 }: Scales): Basis {
  return {
    ...basis,
    mortalityScale: (basis.mortalityScale ?? 1) * mortality,
    morbidityScale: (basis.morbidityScale ?? 1) * morbidity,
    lapse: basis.lapse && mapRates(basis.lapse, (rate) => Math.min(1, rate * lapse)),
    expenses: basis.expenses && {
      ...mapExpenses(basis.expenses, (rates) => mapRates(rates, (rate) => rate * expenses)),
      per_claim: basis.expenses.per_claim * expenses,
    },
  };
}

/** The mortality margin lightens the table for a product whose risk is survival. */
export function withMargins(basis: Basis, risk: Risk): Basis {
  const { mortality = 0, morbidity = 0, lapse = 0, expenses = 0, interest = 0 } = basis.margins ?? {};
  const scales = {
    mortality: { death: 1 + mortality, survival: 1 - mortality }[risk],
    morbidity: 1 + morbidity,
    lapse: 1 + lapse,
    expenses: 1 + expenses,
  };
  return { ...scaledBasis(basis, scales), ...shiftedInterest(basis, -interest), margins: undefined };
}
