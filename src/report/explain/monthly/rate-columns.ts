import { NO_EXPENSES } from '../../../actuarial/projection/assumptions.js';
import { yearsBy } from '../../../actuarial/projection/moment.js';
import { mapRates } from '../../../actuarial/rates/rate-table.js';
import { yearOf } from '../../../calendar/dates.js';
import { ONE, product } from '../formula.js';
import type { SheetLives } from '../sheet-lives.js';
import type { MonthColumns } from './month-columns.js';

/** q, or the table's q and what multiplies it: min(1, q·multiplier·(1 − rate)^max(0, Y − from)). */
function mortalityColumns(columns: MonthColumns, lives: SheetLives): void {
  const { model } = columns;
  const { multipliers, improvement, mortalityScale = 1 } = model.basis;
  const { policy } = model.found;
  const heading = (what: string, life: number): string =>
    lives.survival.length > 1 ? `${what} of life ${life + 1}` : what;
  const qOf = (survival: readonly number[]) => (t: number) => 1 - (survival[t] ?? 0);
  if (!lives.ofTable) {
    for (const [life, survival] of lives.survival.entries())
      columns.yearly(`q${life}`, heading('q', life), qOf(survival));
    return;
  }
  columns.rate('mortality_multiplier', 'Mortality multiplier', multipliers, '0.0000');
  columns.rate('improvement_rate', 'Yearly improvement', improvement?.rate, '0.000%');
  if (improvement) model.input('improvement_from', 'Improvement counts from', improvement.from, '0');
  for (const [life, survival] of lives.ofTable.entries()) {
    const loading = (1 + (life === 0 ? policy.extraMortality : policy.extraMortality2)) * mortalityScale;
    const loadingName = loading === 1 ? ONE : `${life === 0 ? '' : 'second_'}mortality_loading`;
    if (loading !== 1)
      model.input(loadingName, heading('Margin and extra mortality, as a multiple', life), loading, '0.0000');
    columns.yearly(`tableQ${life}`, heading('Table q', life), qOf(survival));
    columns.formula(`q${life}`, heading('q', life), ({ t, at }) => {
      const years = `MAX(0,${yearOf(policy.issueDate) + t}-improvement_from)`;
      const table = at(`tableQ${life}`);
      const q = product(
        table,
        multipliers === undefined ? ONE : at('mortality_multiplier'),
        improvement ? `(1-${at('improvement_rate')})^${years}` : ONE,
      );
      // A rate that has reached 1 stays 1.
      return `IF(MAX(${table},${q})<1,MIN(1,${product(q, loadingName)}),1)`;
    });
  }
}

/** The rates at which policies leave or fall ill. */
export function rateColumns(columns: MonthColumns, lives: SheetLives): void {
  const { model } = columns;
  const { lapse = 0, morbidityScale = 1, claims_inflation = 0 } = model.basis;
  const { incidence, claim_rates } = model.found.policy.productBasis.product;
  model.group('Mortality and illness');
  mortalityColumns(columns, lives);
  if (incidence !== undefined)
    columns.rate(
      'incidence',
      'Yearly incidence',
      mapRates(incidence, (rate) => Math.min(1, rate * morbidityScale)),
    );
  if (claim_rates !== undefined) {
    columns.rate(
      'claim_rate',
      'Yearly claim rate',
      mapRates(claim_rates, (rate) => rate * morbidityScale),
    );
    model.input('claims_inflation', 'Inflation of claims', claims_inflation, '0.00%');
  }
  columns.yearly('lapseRate', 'Yearly lapse rate', columns.ratesIn(lapse));
}

export function expenseColumns(columns: MonthColumns): void {
  const { model } = columns;
  const { expenses = NO_EXPENSES, commission } = model.basis;
  const { first_year: first, renewal } = expenses;
  model.group(model.found.policy.productBasis.basis.margins ? 'Expenses, with margins' : 'Expenses');
  model.input('first_year_per_policy', 'First year: per policy', columns.ratesIn(first.per_policy)(0), model.money);
  model.input('first_year_of_sum', 'First year: of the sum assured', columns.ratesIn(first.of_sum_assured)(0));
  model.input('first_year_of_premium', 'First year: of each premium', columns.ratesIn(first.of_premium)(0));
  columns.rate('renewal_per_policy', 'Renewal: per policy', renewal.per_policy, model.money);
  columns.rate('renewal_of_sum', 'Renewal: of the sum assured', renewal.of_sum_assured);
  columns.rate('renewal_of_premium', 'Renewal: of each premium', renewal.of_premium);
  if (columns.has('received')) columns.rate('commission_rate', 'Commission rate', commission, '0.000%');
  model.input('per_claim', columns.has('incidence') ? 'Per claim' : 'Per death claim', expenses.per_claim, model.money);
  model.input('inflation', 'Inflation', expenses.inflation, '0.00%');
  const thisYear = yearsBy(columns.projected.today);
  columns.formula(
    'inflated',
    'Policies, with inflation',
    ({ t }) => `policy_count*(1+inflation)^${t - thisYear}`,
    '0.0000',
  );
}
