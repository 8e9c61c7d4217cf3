import { mapRates } from '../actuarial/rates/rate-table.js';
import { suggestion } from '../files/suggestion.js';
import type { YamlFile } from '../files/yaml/yaml-file.js';
import type { Decimals } from '../money/money.js';
import { needsOf } from './approaches.js';
import { type Assumptions, type Basis, named, type Sensitivity } from './assumptions.js';
import type { BasisSettings, SensitivitySettings } from './basis-schema.js';
import { defaultWarnings, unitWarnings } from './doubts.js';
import { scaledBasis } from './margins.js';
import type { ProductSettings } from './product-schema.js';
import { BasisResolver, underMethod } from './resolve-basis.js';
import { resolveProduct } from './resolve-product.js';
import { namesOf, type TableCache } from './tables/table-cache.js';

/** The keys of a configuration that say what is valued, and how. */
export interface AssumptionSettings {
  readonly currency?: string;
  readonly decimals: Decimals;
  readonly bases: Readonly<Record<string, BasisSettings>>;
  readonly products: Readonly<Record<string, ProductSettings>>;
  readonly sensitivities: Readonly<Record<string, SensitivitySettings>>;
  readonly group_by: readonly string[];
  readonly grace_days: number;
  readonly ifrs17?: unknown;
  readonly report: { readonly run_off: 'true' | 'false' | 'auto' };
}

async function resolveSensitivity(
  name: string,
  stated: SensitivitySettings,
  settings: AssumptionSettings,
  resolver: BasisResolver,
  file: YamlFile,
): Promise<Sensitivity> {
  const keys = ['sensitivities', name];
  const { interest_shift = 0, fund_growth_shift = 0, bases: only, ...rest } = stated;
  const {
    mortality_multiplier: mortality,
    morbidity_multiplier: morbidity,
    lapse_multiplier: lapse,
    expense_multiplier: expenses,
    ...replaced
  } = rest;
  const names = Object.keys(settings.bases);
  for (const basis of only ?? []) {
    if (!names.includes(basis))
      file.complain([...keys, 'bases'], `there is no basis "${basis}". ${suggestion(basis, names)}`);
  }
  if (Object.keys(stated).every((key) => key === 'bases')) file.complain(keys, 'changes nothing.');
  const bases: [string, Basis][] = [];
  for (const [basisName, base] of Object.entries(settings.bases)) {
    if (!needsOf(base.method).usesTable || (only && !only.includes(basisName))) continue;
    const basis = await resolver.resolve(
      basisName,
      { ...underMethod(base, replaced.method ?? base.method), ...replaced },
      keys,
    );
    const shifted = {
      interest: basis.interest + interest_shift,
      fund_growth: mapRates(basis.fund_growth ?? 0, (rate) => rate + fund_growth_shift),
    };
    bases.push([basisName, { ...scaledBasis(basis, { mortality, morbidity, lapse, expenses }), ...shifted }]);
  }
  const changes = Object.entries({ ...stated, ...(stated.table && { table: namesOf(stated.table) }) }).map(
    ([key, value]) => `${key}: ${[value].flat().join(', ')}`,
  );
  return { name, changes: changes.join('; '), bases: Object.fromEntries(bases) };
}

/** Checks what no single key can show, loads the tables, and fills in the defaults that depend on them. */
export async function resolveAssumptions(
  settings: AssumptionSettings,
  file: YamlFile,
  cache: TableCache,
  keys: Pick<Assumptions, 'portfolioKeys' | 'unusedColumns'>,
): Promise<Assumptions> {
  const { currency, decimals } = settings;
  const resolver = new BasisResolver(file, cache, currency);
  const bases: Basis[] = [];
  for (const [name, basis] of Object.entries(settings.bases))
    bases.push(await resolver.resolve(name, basis, ['bases', name]));
  for (const { name, adequacy_test } of bases) {
    if (adequacy_test === undefined || named(bases, adequacy_test)?.method === 'gross_premium') continue;
    file.complain(['bases', name, 'adequacy_test'], 'must name a basis whose method is gross_premium.');
  }
  const products = Object.entries(settings.products).map(([name, product]) =>
    resolveProduct(name, product, bases, currency, file),
  );
  if (products.length === 0) file.complain(['products'], 'needs at least one product.');
  for (const code of Object.keys(decimals)) {
    if (!/^[A-Z]{3}$/.test(code))
      file.complain(['decimals', code], 'must be a currency code in capitals, such as JPY.');
  }
  file.stopIfWrong();
  const sensitivities: Sensitivity[] = [];
  for (const [name, stated] of Object.entries(settings.sensitivities)) {
    sensitivities.push(await resolveSensitivity(name, stated, settings, resolver, file));
  }
  file.stopIfWrong();
  const { group_by: groupBy, report } = settings;
  return {
    rules: cache.rules,
    warnings: [
      ...file.warnings,
      ...cache.warnings,
      ...defaultWarnings(products, bases),
      ...unitWarnings(products, bases),
    ],
    currency,
    decimals,
    bases,
    products,
    tables: resolver.tables,
    sensitivities,
    groupBy,
    runOff: report.run_off === 'true',
    ...keys,
    graceDays: settings.grace_days,
    ifrs17: settings.ifrs17 === undefined ? undefined : true,
  };
}
