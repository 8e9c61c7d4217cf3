import { isUnitLinked, takesBonuses } from '../../actuarial/products/index.js';
import { returnsPremiums } from '../../actuarial/products/surrender-values.js';
import type { Assumptions, Product } from '../../basis/assumptions.js';
import { InputError } from '../../errors.js';
import { suggestion } from '../../files/suggestion.js';
import type { Column } from '../columns.js';
import { type Layout, type ReadingSettings, supplies } from '../layout.js';
import { isWorkedOut, keyColumn } from '../read-keys.js';

// The columns that are wanted only because the configuration's products, rate files or rules ask for them.

const ASKED_FOR_BY: Partial<Record<Column, (product: Product) => boolean>> = {
  vested_bonus: takesBonuses,
  fund_value: isUnitLinked,
  units: isUnitLinked,
  fund: isUnitLinked,
  premiums_paid: returnsPremiums,
};

export function isWanted(column: Column, { products, ifrs17 }: Assumptions): boolean {
  if (column === 'profitability') return ifrs17 === true;
  const asks = ASKED_FOR_BY[column];
  return asks === undefined || products.some(asks);
}

export function refuseMissingKeys(
  layout: Pick<Layout, 'columns' | 'headers'>,
  { defaults }: ReadingSettings,
  { portfolioKeys, unusedColumns }: Assumptions,
): void {
  const { headers, columns } = layout;
  for (const [heading, file] of Object.entries(unusedColumns)) {
    const index = keyColumn(heading, layout);
    if (index >= 0 && !Object.values(columns).includes(index))
      throw new InputError(
        `"${heading}" in the rate file ${file} could be a key, since the portfolio has that heading, or other figures. List the file's keys under keys.`,
      );
  }
  for (const { name, usedBy } of portfolioKeys) {
    if (isWorkedOut(name) || keyColumn(name, layout) >= 0 || supplies({ columns, defaults }, name as Column)) continue;
    const choices = [
      ...new Set(['policy_year', 'age', 'issue_age', 'term', 'premium_term', ...headers.filter(Boolean)]),
    ];
    const advice = usedBy.startsWith('The rate file') ? " If it is no key, list the file's keys under keys." : '';
    throw new InputError(
      `${usedBy} has the key "${name}", which matches no column of the portfolio. ${suggestion(name, choices)}${advice}`,
    );
  }
}
