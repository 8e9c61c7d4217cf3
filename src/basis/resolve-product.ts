import { isShortTerm, PRODUCT_KINDS } from '../actuarial/products/index.js';
import type { ProductDesign } from '../actuarial/products/product.js';
import { suggestion } from '../files/suggestion.js';
import type { YamlFile } from '../files/yaml/yaml-file.js';
import { type Basis, type BasisRule, named, type Product } from './assumptions.js';
import { usualLine } from './lines.js';
import { type ProductSettings, productOptions } from './product-schema.js';
import { whyUnsuitable } from './suitability.js';

function span(rule: BasisRule): [number, number] {
  return [rule.issuedFrom ?? 0, rule.issuedBefore ?? Number.POSITIVE_INFINITY];
}

export function resolveProduct(
  name: string,
  settings: ProductSettings,
  bases: readonly Basis[],
  file: YamlFile,
): Product {
  const listed = typeof settings.basis === 'string' ? [{ use: settings.basis }] : settings.basis;
  const rules = listed.map((rule) => ({
    issuedFrom: rule.issued_from,
    issuedBefore: rule.issued_before,
    use: rule.use,
  }));
  const product = { ...settings, name, basis: rules, line: settings.line ?? usualLine(settings) };
  const complain = (key: string, message: string): void => file.complain(['products', name, key], message);
  const kind = PRODUCT_KINDS[product.benefit];
  for (const option of Object.keys(productOptions) as (keyof ProductDesign)[]) {
    if (product[option] !== undefined && !kind.options.includes(option))
      complain(option, `${product.benefit} does not use this option.`);
  }
  if (kind.term !== 'required' && (product.return_of_premium ?? 'death') !== 'death') {
    complain('return_of_premium', `${product.benefit} has no maturity. Write death.`);
  }
  if (isShortTerm(product) && product.lives !== 'single')
    complain('lives', `${product.benefit} is valued without lives.`);

  for (const [index, rule] of rules.entries()) {
    const keys = ['products', name, 'basis', ...(typeof settings.basis === 'string' ? [] : [index])];
    const basis = named(bases, rule.use);
    const problem = basis
      ? whyUnsuitable(product, basis)
      : `there is no basis "${rule.use}". ${suggestion(
          rule.use,
          bases.map((each) => each.name),
        )}`;
    if (problem) file.complain(keys, problem);
    const [from, before] = span(rule);
    const hidden = rules.slice(0, index).some((earlier) => span(earlier)[0] <= from && span(earlier)[1] >= before);
    if (hidden || from >= before) {
      file.complain(
        keys,
        'no policy can reach this entry. The first that matches is used, so list the oldest era first.',
      );
    }
  }
  return product;
}
