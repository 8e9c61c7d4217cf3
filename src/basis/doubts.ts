import { isUnitLinked } from '../actuarial/products/index.js';
import { surrenderRates } from '../actuarial/products/surrender-values.js';
import { figuresIn, isRateFile, type RateTable } from '../actuarial/rates/rate-table.js';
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

type Tables = Record<string, RateTable | undefined>;

const where = (owner: string, tables: Tables, doubt: (table: RateTable) => string | false): string[] =>
  Object.entries(tables).flatMap(([key, table]) => {
    const sentence = table !== undefined && doubt(table);
    return sentence ? `${owner}.${key}${isRateFile(table) ? ` (${table.file})` : ''} ${sentence}` : [];
  });

/** The chance of a death, a diagnosis or an accident is far below this at some age. */
const HIGH_CHANCE = 0.05;

function perhapsPerMille(table: RateTable): string | false {
  const chances = figuresIn(table).filter((rate) => rate > 0);
  return (
    chances.length > 0 &&
    chances.every((rate) => rate >= HIGH_CHANCE) &&
    'is 5% a year or more throughout. If its figures are per mille, write 0.45 as 0.045%, or give the file unit: per_mille.'
  );
}

function perhapsNoPercent(table: RateTable): string | false {
  const shares = figuresIn(table).filter((share) => share > 0);
  return (
    isRateFile(table) &&
    table.unit === 'percent' &&
    shares.length > 0 &&
    shares.every((share) => share <= 0.01) &&
    'is read as per cent, and so is nowhere above 1%. If 0.2 means 20%, remove that unit.'
  );
}

const perhapsStaying = (table: RateTable): string | false =>
  isRateFile(table) &&
  /persist|retention|retensi/i.test(table.column) &&
  `takes "${table.column}" as the share that leaves. If it is the share that stays, give 1 less it.`;

/** Figures that are legal, but more likely in another unit. */
export function unitWarnings(products: readonly Product[], bases: readonly Basis[]): string[] {
  const ofProducts = products.flatMap((product) => {
    const { name, benefit, incidence, cost_of_insurance, reinsurance, allocation } = product;
    const claim_rates = benefit === 'accident' ? product.claim_rates : undefined;
    const chances = { incidence, cost_of_insurance, claim_rates, 'reinsurance.rates': reinsurance?.rates };
    const shares = { allocation, surrender_values: surrenderRates(product, 0) };
    return [
      ...where(`products.${name}`, chances, perhapsPerMille),
      ...where(`products.${name}`, shares, perhapsNoPercent),
    ];
  });
  const ofBases = bases.flatMap(({ name, lapse, commission, premiums_received, fund_growth }) => [
    ...where(`bases.${name}`, { lapse, commission, premiums_received, fund_growth }, perhapsNoPercent),
    ...where(`bases.${name}`, { lapse }, perhapsStaying),
  ]);
  return [...ofProducts, ...ofBases];
}
