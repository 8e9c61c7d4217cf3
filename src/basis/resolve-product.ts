import { isShortTerm, isUnitLinked, PRODUCT_KINDS } from '../actuarial/products/index.js';
import type { ProductDesign } from '../actuarial/products/product.js';
import { returnsPremiums, surrenderForm } from '../actuarial/products/surrender-values.js';
import { suggestion } from '../files/suggestion.js';
import type { YamlFile } from '../files/yaml/yaml-file.js';
import { isNetPremium } from './approaches.js';
import { type Basis, type BasisRule, named, type Product } from './assumptions.js';
import { usualLine } from './lines.js';
import { type ProductSettings, productOptions } from './product-schema.js';
import { isInOneCurrency, whyOtherCurrency } from './resolve-basis.js';
import { whyNoNetPremium, whyUnsuitable } from './suitability.js';

function span(rule: BasisRule): [number, number] {
  return [rule.issuedFrom ?? 0, rule.issuedBefore ?? Number.POSITIVE_INFINITY];
}

/** Every policy that meets the later rule has met the earlier one. */
function hides(earlier: BasisRule, later: BasisRule): boolean {
  const asked = (earlier.when ?? []).every(({ key, anyOf }) => {
    const taken = anyOf.map((condition) => JSON.stringify(condition));
    const own = later.when?.find((each) => each.key === key);
    return anyOf.includes(null) || own?.anyOf.every((condition) => taken.includes(JSON.stringify(condition)));
  });
  return asked && span(earlier)[0] <= span(later)[0] && span(earlier)[1] >= span(later)[1];
}

function noSuchBasis(name: string, bases: readonly Basis[]): string {
  const names = bases.map((each) => each.name);
  return `there is no basis "${name}". ${suggestion(name, names)}`;
}

const holdsMoney = ({ fees, reinsurance }: ProductDesign): boolean =>
  [fees?.per_policy, reinsurance?.retention].some(isInOneCurrency);

/** The key and the message of each thing that is wrong, whatever the basis. */
function mistakesIn(product: Product, settings: ProductSettings): [string, string][] {
  const { benefit } = product;
  const kind = PRODUCT_KINDS[benefit];
  const unused = (Object.keys(productOptions) as (keyof ProductDesign)[]).filter(
    (option) => product[option] !== undefined && !kind.options.includes(option),
  );
  const otherCurrency = whyOtherCurrency([product.fees?.per_policy, product.reinsurance?.retention], product.currency);
  const rules: [boolean, string, string][] = [
    [
      kind.term !== 'required' && (product.return_of_premium ?? 'death') !== 'death',
      'return_of_premium',
      `${benefit} has no maturity. Write death.`,
    ],
    [isShortTerm(product) && product.lives !== 'single', 'lives', `${benefit} covers one life.`],
    [isUnitLinked(product) && product.lives === 'last_survivor', 'lives', `${benefit} cannot be last_survivor cover.`],
    [
      benefit === 'critical_illness' && product.incidence === undefined,
      'incidence',
      `is missing. ${benefit} needs it.`,
    ],
    [
      product.premium_rates !== undefined && returnsPremiums(product),
      'premium_rates',
      'cannot go with return_of_premium or share_of_premiums, since the earlier premiums are not known.',
    ],
    [
      surrenderForm(product) === 'unexpired_premium' && kind.term === 'never',
      'surrender_values',
      `unexpired_premium needs a term, and ${benefit} has none.`,
    ],
    [holdsMoney(product) && !product.currency, 'currency', 'is missing. Its fee or retention is an amount of money.'],
    [otherCurrency !== undefined, 'currency', otherCurrency ?? ''],
    [
      settings.currency !== undefined && !holdsMoney(product),
      'currency',
      'is that of a fee or a retention, and this product has none in one currency. A policy states its own.',
    ],
  ];
  return [
    ...unused.map((option): [string, string] => [option, `${benefit} does not use this option.`]),
    ...rules.filter(([broken]) => broken).map(([, key, message]): [string, string] => [key, message]),
  ];
}

function whyNoSurrenderBasis(product: Product, name: string, bases: readonly Basis[]): string | undefined {
  const basis = product.surrenderBasis;
  if (!basis) return noSuchBasis(name, bases);
  if (!isNetPremium(basis.method)) return `must name a net premium basis. Basis ${name} has ${basis.method}.`;
  return whyNoNetPremium(product, basis);
}

export function resolveProduct(
  name: string,
  settings: ProductSettings,
  bases: readonly Basis[],
  currency: string | undefined,
  file: YamlFile,
): Product {
  const listed = typeof settings.basis === 'string' ? [{ use: settings.basis }] : settings.basis;
  const rules = listed.map(({ issued_from, issued_before, when, use }) => ({
    issuedFrom: issued_from,
    issuedBefore: issued_before,
    when,
    use,
  }));
  const values = settings.surrender_values;
  const reserveBasis = typeof values === 'object' && 'basis' in values ? values.basis : undefined;
  const surrenderBasis = reserveBasis === undefined ? undefined : named(bases, reserveBasis);
  const product: Product = {
    ...settings,
    name,
    basis: rules,
    line: settings.line ?? usualLine(settings),
    currency: holdsMoney(settings) ? (settings.currency ?? currency) : undefined,
    // Only its terminal reserves are used.
    surrenderBasis: surrenderBasis && { ...surrenderBasis, interim: 'interpolated' },
  };
  for (const [key, message] of mistakesIn(product, settings)) file.complain(['products', name, key], message);
  const wrongBasis = reserveBasis !== undefined && whyNoSurrenderBasis(product, reserveBasis, bases);
  if (wrongBasis) file.complain(['products', name, 'surrender_values', 'basis'], wrongBasis);

  for (const [index, rule] of rules.entries()) {
    const keys = ['products', name, 'basis', ...(typeof settings.basis === 'string' ? [] : [index])];
    const basis = named(bases, rule.use);
    const problem = basis ? whyUnsuitable(product, basis) : noSuchBasis(rule.use, bases);
    if (problem) file.complain(keys, problem);
    const [from, before] = span(rule);
    if (rules.slice(0, index).some((earlier) => hides(earlier, rule)) || from >= before) {
      const advice = rule.when ? 'list the narrowest rule first' : 'list the oldest era first';
      file.complain(keys, `no policy can reach this entry. The first that matches is used, so ${advice}.`);
    }
  }
  return product;
}
