import type { Working } from '../../explain/working.js';
import type { Model } from './model.js';

/** The treaty's value, which under `floor: zero` is at most the reserve less any fund; or a share of the reserve. */
function cededFormula(model: Model, { unit_reserve }: Working): string {
  const { cededShare, productBasis } = model.found.policy;
  if (!productBasis.product.reinsurance) {
    model.input('ceded_share', 'Share ceded', cededShare, '0.00%');
    return model.rounded('reserve*ceded_share');
  }
  const value = model.rounded('treaty_value');
  if (model.basis.floor !== 'zero') return value;
  return `MIN(${value},${unit_reserve === undefined ? 'reserve' : 'non_unit_reserve'})`;
}

/** The reserve and any ceded reserve, each beside the close's. `held` is the reserve before any cash value floor. */
export function defineResult(model: Model, working: Working, held: string): void {
  const { cashValue, productBasis } = model.found.policy;
  const byCashValue = cashValue !== undefined && productBasis.basis.cash_value_floor;
  model.group('Result');
  model.define('reserve', 'Reserve', model.rounded(byCashValue ? `MAX(${held},cash_value)` : held), model.money);
  model.addNamed('engine_reserve', 'Reserve in the close', model.moneyCell(working.reserve ?? '0'));
  model.define('difference', 'Difference', 'reserve-engine_reserve', model.money);
  if (working.unit_reserve !== undefined)
    model.define('non_unit_reserve', 'Non-unit reserve', 'reserve-unit_reserve', model.money);
  if (working.ceded_reserve === undefined) return;
  model.group('Ceded');
  model.define('ceded_reserve', 'Ceded reserve', cededFormula(model, working), model.money);
  model.addNamed('engine_ceded_reserve', 'Ceded reserve in the close', model.moneyCell(working.ceded_reserve));
  model.define('ceded_difference', 'Difference', 'ceded_reserve-engine_ceded_reserve', model.money);
}
