import type { ProjectedPolicy } from '../../actuarial/projection/project.js';
import type { Working } from '../../explain/working.js';
import type { GrossPremiumValuer } from '../../valuation/valuers/gross-premium-valuer.js';
import { ZERO } from './formula.js';
import type { Model, ReserveModel } from './model.js';
import { type MonthlyValues, monthlySheet } from './monthly/monthly-sheet.js';

/** They come from a projection of their own for each year, so they are figures and not formulas. */
function terminalReserves(model: Model, { schedule, net_level }: Working): ReserveModel['chart'] {
  const known = schedule.rows.filter(({ terminal_reserve }) => terminal_reserve !== '');
  if (known.length === 0) return undefined;
  const title = [
    'The reserve at each anniversary, before floors, as in the close. These figures do not follow the inputs.',
    ...(schedule.note ? [schedule.note] : []),
  ].join(' ');
  const sheet = model.sheet('Reserve', title, ['t', 'Terminal reserve', ...(net_level ? ['Net level reserve'] : [])]);
  sheet.add();
  for (const { t, terminal_reserve } of known) {
    const amounts = [terminal_reserve, ...(net_level ? [net_level[t]] : [])];
    sheet.add({ value: t }, ...amounts.map((amount) => model.moneyCell(amount)));
  }
  return { title: 'Terminal reserve by policy year, as in the close', sheet, own: 'B', netLevel: net_level && 'C' };
}

/** Nothing is projected for a life that has outlived its table. What its death would cost is held. */
function heldAfterTable(model: Model, valuer: GrossPremiumValuer, { sum, fund }: ProjectedPolicy): MonthlyValues {
  const { policy, valuationDate } = model.found;
  const ceded = policy.productBasis.product.reinsurance && ZERO;
  if (fund) return { value: fund.rates.greaterOf ? 'MAX(0,sum_assured-fund_value)' : 'sum_assured', ceded };
  const bonus = Number(policy.vestedBonus);
  const ofSum = `${sum === 0 ? 0 : (valuer.reserveAt(policy, valuationDate) - bonus) / sum}*sum_assured`;
  if (bonus === 0) return { value: ofSum, ceded };
  model.amount('vested_bonus', 'Vested bonus', policy.vestedBonus);
  return { value: `${ofSum}+vested_bonus`, ceded };
}

/** The fund and the non-unit reserve are rounded apart. Only the second has a floor. */
function defineUnitLinked(model: Model, { value, financing }: MonthlyValues): string {
  model.define('non_unit_unfloored', "Present value of the company's own flows", value, model.money);
  if (financing) model.define('financing', 'Greatest present value up to a month’s end', financing, model.money);
  model.define('unit_reserve', 'Unit reserve', model.rounded('fund_value'), model.money);
  model.define('unfloored', 'Reserve before floors', 'unit_reserve+non_unit_unfloored', model.money);
  return `unit_reserve+${model.rounded(financing ? 'financing' : 'non_unit_unfloored')}`;
}

export function grossPremiumModel(model: Model, valuer: GrossPremiumValuer, working: Working): ReserveModel {
  const { policy } = model.found;
  const reserve = valuer.reserveOf(policy);
  const { today, fund } = reserve.policy;
  const covered = valuer.covers(policy, today);
  if (fund) model.amount('fund_value', 'Fund at the valuation date', policy.fundValue);
  model.input('policy_count', 'Policies represented; it multiplies only amounts per policy', policy.count, 'General');
  model.defineInterest();
  const values = covered
    ? monthlySheet(model, reserve, valuer.contract)
    : heldAfterTable(model, valuer, reserve.policy);
  model.group(covered ? 'At the valuation date' : 'At the valuation date, for a life that has outlived its table');
  if (covered) model.define('month_gone', 'Share of the current policy month gone', today.gone);
  if (!fund) model.define('unfloored', 'Benefits and expenses less premiums, before floors', values.value, model.money);
  const held = fund ? defineUnitLinked(model, values) : model.floored('unfloored');
  if (values.ceded) model.define('treaty_value', 'Recoveries less reinsurance premiums', values.ceded, model.money);
  return { held, chart: terminalReserves(model, working) };
}
