import { Discounting } from '../../actuarial/projection/discounting.js';
import { type Expenses, UnitYears, type YearExpenses } from '../../actuarial/projection/unit-years.js';
import { YearValues } from '../../actuarial/projection/year-values.js';
import { type Basis, type Product, shiftedInterest } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';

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

/** Survival is the risk of an annuity or a pure endowment, so their mortality margin lightens the table. */
export function survivalIsRisk({ benefit }: Product): boolean {
  return benefit === 'annuity' || benefit === 'pure_endowment';
}

export function withMargins(basis: Basis, lighter: boolean): Basis {
  const { mortality = 0, lapse = 0, expenses = 0, interest = 0 } = basis.margins ?? {};
  return {
    ...basis,
    ...shiftedInterest(basis, -interest),
    margins: undefined,
    mortalityScale: (basis.mortalityScale ?? 1) * (lighter ? 1 - mortality : 1 + mortality),
    lapse: basis.lapse?.map((rate) => Math.min(1, rate * (1 + lapse))),
    expenses: basis.expenses && loadedExpenses(basis.expenses, 1 + expenses),
  };
}

/** What all the policies of one gross premium basis share. */
export class GrossBasis {
  readonly values: YearValues;
  private readonly byTerms = new Map<string, UnitYears>();

  constructor(private readonly basis: Basis) {
    this.values = new YearValues(new Discounting(basis.curve ?? [[1, basis.interest]]));
  }

  get size(): number {
    return this.byTerms.size;
  }

  yearsFor(policy: Policy): UnitYears {
    const { months, premiumMonths, frequency, deferment, loanRate, paidUp } = policy;
    const key = `${policy.productBasis.number} ${months} ${premiumMonths} ${frequency} ${deferment} ${loanRate} ${paidUp}`;
    let years = this.byTerms.get(key);
    if (!years) {
      years = new UnitYears(
        policy.productBasis.product,
        { months, premiumMonths, frequency, deferment, loanRate, paidUp },
        this.basis,
        this.values,
      );
      this.byTerms.set(key, years);
    }
    return years;
  }
}
