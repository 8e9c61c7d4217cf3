import { isUnitLinked } from '../actuarial/products/index.js';
import { type Basis, named, type Product } from './assumptions.js';

/** What a unit-linked product takes by default, although it could change the reserve. */
export function defaultWarnings(products: readonly Product[], bases: readonly Basis[]): string[] {
  const warnings = products
    .filter(isUnitLinked)
    .flatMap(({ name, death_benefit, basis: rules }) => [
      ...(death_benefit ? [] : [`${name} states no death_benefit, so it is taken as sum_plus_fund.`]),
      ...rules
        .filter(({ use }) => named(bases, use).fund_growth === undefined)
        .map(({ use }) => `Basis ${use} states no fund_growth, so its unit funds are taken not to grow.`),
    ]);
  return [...new Set(warnings)];
}
