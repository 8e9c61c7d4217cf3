import type { InsuredLives } from '../../actuarial/lives.js';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import { isSavings } from '../../actuarial/products/index.js';
import type { ContractTerms, Policy } from '../../portfolio/policy.js';
import { NO_NOTICES, type Valuer } from './valuer.js';

type Notices = Valuer['notices'];

export function tableNotices(lives: InsuredLives, terms: ContractTerms, { name, doubts }: MortalityTable): Notices {
  const closed: Notices = terms.months === 0 && lives.tableStopsShort ? [['closed_table', name]] : NO_NOTICES;
  if (!doubts) return closed;
  const sexes = new Set(lives.kind === 'single' ? [terms.sex] : [terms.sex, terms.sex2]);
  return [...closed, ...[...sexes].flatMap((sex): Notices => (doubts[sex] ? [['sentence', doubts[sex]]] : []))];
}

/** For a basis with lapses. */
export function lapseNotices(terms: Policy): Notices {
  const { product, surrenderForm } = terms.productBasis;
  const hasBonuses = terms.vestedBonus !== 0 || (product.bonus_rate !== undefined && !terms.paidUp);
  if (hasBonuses && surrenderForm !== 'share_of_sum') return [['bonuses_forfeited', product.name]];
  if (terms.unscaledCashValue) return [['cash_value_kept', product.name]];
  return product.surrender_values === undefined && isSavings(product, terms)
    ? [['no_surrender_values', product.name]]
    : NO_NOTICES;
}
