import type { Risk } from '../actuarial/products/product.js';
import type { Expenses, YearExpenses } from '../actuarial/projection/assumptions.js';
import { type Basis, shiftedInterest } from './assumptions.js';

function loadedExpenses(expenses: Expenses, scale: number): Expenses {
  const loaded = ({ per_policy, of_sum_assured, of_premium }: YearExpenses): YearExpenses => ({
    per_policy: per_policy * scale,
    of_sum_assured: of_sum_assured * scale,
    of_premium: of_premium * scale,
  });
  return {
    ...expenses,
    first_year: loaded(expenses.first_year),
    renewal: loaded(expenses.renewal),
    per_claim: expenses.per_claim * scale,
  };
}

/** The mortality margin lightens the table for a product whose risk is survival. */
export function withMargins(basis: Basis, risk: Risk): Basis {
  const { mortality = 0, lapse = 0, expenses = 0, interest = 0 } = basis.margins ?? {};
  return {
    ...basis,
    ...shiftedInterest(basis, -interest),
    margins: undefined,
    mortalityScale: (basis.mortalityScale ?? 1) * { death: 1 + mortality, survival: 1 - mortality }[risk],
    lapse: basis.lapse?.map((rate) => Math.min(1, rate * (1 + lapse))),
    expenses: basis.expenses && loadedExpenses(basis.expenses, 1 + expenses),
  };
}
