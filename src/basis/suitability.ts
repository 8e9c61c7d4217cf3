import { METHODS } from '../actuarial/methods/index.js';
import { isShortTerm, isUnitLinked, PRODUCT_KINDS } from '../actuarial/products/index.js';
import { isNetPremium } from './approaches.js';
import type { Basis, Product } from './assumptions.js';

type Design = Omit<Product, 'basis'>;

const PROJECTED_OPTIONS = ['incidence', 'claim_rates', 'premium_rates', 'reinsurance'] as const;
const NOT_UNEARNED = [...PROJECTED_OPTIONS, 'return_of_premium', 'surrender_values'] as const;

/** Why the basis has no meaning for the product, if it has none. */
export function whyUnsuitable(product: Design, basis: Basis): string | undefined {
  const { benefit } = product;
  const { method, name } = basis;
  const has = `Basis ${name} has ${method}`;
  if (method === 'gross_premium') {
    if (product.renewable)
      return `renewable needs an unearned_premium basis. ${has}; give it premium_rates and its whole term.`;
    if (isShortTerm(product) && product.claim_rates === undefined)
      return `${benefit} needs claim_rates on a gross_premium basis, or else a basis with unearned_premium. ${has}.`;
    return undefined;
  }
  if (method === 'unearned_premium' && !isShortTerm(product))
    return `unearned_premium values only health and accident cover. ${has}, for ${benefit}.`;
  const refused = method === 'unearned_premium' ? NOT_UNEARNED : PROJECTED_OPTIONS;
  const option = refused.find((key) => product[key] !== undefined);
  const reason = method === 'unearned_premium' ? undefined : whyNoNetPremium(product, basis);
  return reason ?? (option && `${option} needs a gross_premium basis. ${has}.`);
}

/** Why a net premium basis can give the product's benefits no terminal reserves. */
export function whyNoNetPremium(product: Design, { method, interim, name }: Basis): string | undefined {
  const { benefit } = product;
  if (isShortTerm(product))
    return `${benefit} cover needs unearned_premium, or gross_premium with claim_rates. Basis ${name} has ${method}.`;
  if (isUnitLinked(product) || benefit === 'critical_illness')
    return `${benefit} needs a gross_premium basis. Basis ${name} has ${method}.`;
  const uneven = !PRODUCT_KINDS[benefit].level;
  if (isNetPremium(method) && METHODS[method].usesYardstick && (uneven || product.death_benefits)) {
    return `${method} measures its allowance against level life cover, which this is not. Use net_level, fpt, zillmer or gross_premium.`;
  }
  if (interim === 'mean' && uneven && product.decreases !== 'yearly') {
    return `A mean reserve has no meaning for ${benefit}, which changes within the year. Use interim: interpolated.`;
  }
  return undefined;
}
