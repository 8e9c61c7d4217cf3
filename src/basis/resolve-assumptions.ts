import { METHODS } from '../actuarial/methods/index.js';
import type { MethodOptions } from '../actuarial/methods/method.js';
import type { MortalityTable } from '../actuarial/mortality-table.js';
import { InputError } from '../errors.js';
import type { Assumptions, Basis, BasisRule, Product } from './assumptions.js';
import { type BasisSettings, methodOptions, type ProductSettings, type Settings } from './schema.js';
import { suggestion } from './suggestion.js';
import { adjustedTable } from './tables/adjusted.js';
import type { TableShelf } from './tables/table-shelf.js';
import type { KeyPath, YamlFile } from './yaml-file.js';

/** Checks what no single key can show, loads the tables, and fills in the defaults that depend on them. */
export async function resolveAssumptions(settings: Settings, file: YamlFile, shelf: TableShelf): Promise<Assumptions> {
  const tables: Record<string, MortalityTable> = {};
  const bases: Basis[] = [];
  for (const [name, basis] of Object.entries(settings.bases)) {
    checkOptions(basis, ['bases', name], file);
    try {
      const table = adjustedTable(await shelf.get(basis.table), basis);
      tables[table.name] = table;
      bases.push({
        ...basis,
        name,
        table: table.name,
        age_basis: basis.age_basis ?? table.ageBasis ?? 'last_birthday',
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      file.complain(['bases', name, 'table'], error.message);
    }
  }
  const products = Object.entries(settings.products).map(
    ([name, product]): Product => ({ ...product, name, basis: basisRules(name, product, settings, file) }),
  );
  if (products.length === 0) file.complain(['products'], 'needs at least one product.');
  for (const code of Object.keys(settings.decimals)) {
    if (!/^[A-Z]{3}$/.test(code))
      file.complain(['decimals', code], 'must be a currency code in capitals, such as JPY.');
  }
  file.stopIfWrong();
  return { currency: settings.currency, decimals: settings.decimals, bases, products, tables };
}

function checkOptions(basis: BasisSettings, keys: KeyPath, file: YamlFile): void {
  const { required = [], optional = [] } = METHODS[basis.method];
  for (const option of Object.keys(methodOptions) as (keyof MethodOptions)[]) {
    if (basis[option] === undefined) {
      if (required.includes(option)) file.complain([...keys, option], `is missing. ${basis.method} needs it.`);
    } else if (![...required, ...optional].includes(option)) {
      file.complain([...keys, option], `${basis.method} does not use this option. Remove it, or change the method.`);
    }
  }
  if (basis.claims === 'end_of_period' && basis.fractional === 'woolhouse2') {
    file.complain(
      [...keys, 'claims'],
      'end_of_period magnifies the error of woolhouse2. Use woolhouse3 or udd with it.',
    );
  }
}

function basisRules(name: string, product: ProductSettings, settings: Settings, file: YamlFile): BasisRule[] {
  const listed = typeof product.basis === 'string' ? [{ use: product.basis }] : product.basis;
  const rules = listed.map((rule) => ({
    issuedFrom: rule.issued_from,
    issuedBefore: rule.issued_before,
    use: rule.use,
  }));
  for (const [index, rule] of rules.entries()) {
    const keys = ['products', name, 'basis', ...(typeof product.basis === 'string' ? [] : [index])];
    if (!Object.hasOwn(settings.bases, rule.use)) {
      file.complain(keys, `there is no basis "${rule.use}". ${suggestion(rule.use, Object.keys(settings.bases))}`);
    }
    const [from, before] = span(rule);
    const hidden = rules.slice(0, index).some((earlier) => span(earlier)[0] <= from && span(earlier)[1] >= before);
    if (hidden || from >= before) {
      file.complain(
        keys,
        'no policy can reach this entry. The first that matches is used, so list the oldest era first.',
      );
    }
  }
  return rules;
}

function span(rule: BasisRule): [number, number] {
  return [rule.issuedFrom ?? 0, rule.issuedBefore ?? Number.POSITIVE_INFINITY];
}
