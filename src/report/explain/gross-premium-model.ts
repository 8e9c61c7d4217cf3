import { inYear, type RateTable } from '../../actuarial/rates/rate-table.js';
import { yearlyRates } from '../../actuarial/rates/yearly-rates.js';
import type { Working } from '../../explain/working.js';
import type { GrossPremiumValuer } from '../../valuation/valuers/gross-premium-valuer.js';
import type { Sheet } from '../layout/sheet.js';
import type { Model, ReserveModel } from './model.js';
import { monthlySheet } from './monthly-sheet.js';

function defineExpenses(model: Model): void {
  const { expenses } = model.basis;
  const level = (table: RateTable = 0): number => inYear(yearlyRates(table, model.found.policy).list, 0);
  model.front.section(model.found.policy.productBasis.basis.margins ? 'Expenses, with margins' : 'Expenses');
  model.input('policy_count', 'Policies represented', model.found.policy.count, 'General');
  for (const [year, label] of [
    ['first_year', 'First year'],
    ['renewal', 'Renewal'],
  ] as const) {
    model.input(`${year}_per_policy`, `${label}: per policy`, level(expenses?.[year].per_policy), model.money);
    model.input(`${year}_of_sum`, `${label}: of the sum assured`, level(expenses?.[year].of_sum_assured));
    model.input(`${year}_of_premium`, `${label}: of each premium`, level(expenses?.[year].of_premium));
  }
  model.input('per_claim', 'Per death claim', expenses?.per_claim ?? 0, model.money);
  model.input('inflation', 'Inflation', expenses?.inflation ?? 0, '0.00%');
}

/** They come from a projection of their own for each year, so they are figures and not formulas. */
function terminalReserves(model: Model, { schedule, net_level }: Working): Sheet {
  const title =
    'The reserve at each anniversary, before floors, as in the close. These figures do not follow the inputs.';
  const sheet = model.sheet('Reserve', title, ['t', 'Terminal reserve', ...(net_level ? ['Net level reserve'] : [])]);
  sheet.add();
  for (const { t, terminal_reserve } of schedule.rows) {
    const amounts = [terminal_reserve, ...(net_level ? [net_level[t]] : [])];
    sheet.add({ value: t }, ...amounts.map((amount) => model.moneyCell(amount)));
  }
  return sheet;
}

export function grossPremiumModel(model: Model, valuer: GrossPremiumValuer, working: Working): ReserveModel {
  const { policy, valuationDate } = model.found;
  const reserve = valuer.reserveOf(policy);
  const { today, sum } = reserve.policy;
  model.defineInterest();
  defineExpenses(model);
  model.front.section('At the valuation date');
  if (valuer.covers(policy, today)) {
    model.define('month_gone', 'Share of the current policy month gone', today.gone);
    const value = monthlySheet(model, reserve, valuer.contract.product.benefits);
    model.define('unfloored', 'Benefits and expenses less premiums, before floors', value, model.money);
  } else {
    const held = `${sum === 0 ? 0 : valuer.reserveAt(policy, valuationDate) / sum}*sum_assured`;
    model.define('unfloored', 'Held for a life that has outlived its table', held, model.money);
  }
  return {
    held: model.floored('unfloored'),
    chart: {
      title: 'Terminal reserve by policy year, as in the close',
      sheet: terminalReserves(model, working),
      own: 'B',
      netLevel: working.net_level && 'C',
    },
  };
}
