import { METHODS } from '../actuarial/methods/index.js';
import { isShortTerm, PRODUCT_KINDS } from '../actuarial/products/index.js';
import { isNetPremium } from './approaches.js';
import type { Basis, Product } from './assumptions.js';

/** Why the basis has no meaning for the product, if it has none. */
export function whyUnsuitable(product: Omit<Product, 'basis'>, { method, interim, name }: Basis): string | undefined {
  const { benefit } = product;
  if (isShortTerm(product) !== (method === 'unearned_premium')) {
    return `unearned_premium values health and accident cover, and nothing else does. Basis ${name} has ${method}, for ${benefit}.`;
  }
  const uneven = !PRODUCT_KINDS[benefit].level;
  if (isNetPremium(method) && METHODS[method].usesYardstick && (uneven || product.death_benefits)) {
    return `${method} measures its allowance against level life cover, which this is not. Use net_level, fpt, zillmer or gross_premium.`;
  }
  if (interim === 'mean' && uneven && product.decreases !== 'yearly') {
    return `A mean reserve has no meaning for ${benefit}, which changes within the year. Use interim: interpolated.`;
  }
  return undefined;
}
