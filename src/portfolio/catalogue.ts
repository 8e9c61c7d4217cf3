import { BENEFITS, type BenefitName } from '../actuarial/benefits.js';
import { LIVES } from '../actuarial/lives.js';
import { isLevel, PRODUCT_KINDS } from '../actuarial/products/index.js';
import { surrenderForm } from '../actuarial/products/surrender-values.js';
import { type Assumptions, named, type Product, usesPremium } from '../basis/assumptions.js';
import { type CivilDate, toIso } from '../calendar/dates.js';
import { decimalsOf } from '../money/money.js';
import type { Field } from './fields/field.js';
import { currencyCodeIn } from './key-values.js';
import { Rejection } from './outcomes.js';
import type { Currency, ProductBasis } from './policy.js';
import { CONTRACT_KEYS } from './read-keys.js';

export interface Listing {
  readonly product: Product;
  /** One for each of the product's basis rules. */
  readonly bases: readonly ProductBasis[];
}

/** The products and currencies that a row may name. */
export class Catalogue {
  /** By their numbers. */
  readonly all: ProductBasis[] = [];
  private readonly currencies = new Map<number, Currency>();
  private readonly listings = new Map<string, Listing>();

  constructor(private readonly assumptions: Assumptions) {
    for (const product of assumptions.products) {
      const bases = product.basis.map((rule): ProductBasis => {
        const basis = named(assumptions.bases, rule.use);
        const refunds = product.return_of_premium !== undefined;
        const productBasis = {
          number: this.all.length,
          product,
          basis,
          needsPremium: usesPremium(basis) || refunds,
          kind: PRODUCT_KINDS[product.benefit],
          livesNumber: LIVES.indexOf(product.lives),
          refunds,
          surrenderForm: surrenderForm(product),
          when: rule.when,
          whenNeedsContract: rule.when?.some(({ key }) => CONTRACT_KEYS.includes(key)) ?? false,
          lastStage: Math.max(
            0,
            ...Object.entries(product.survival_benefits ?? {}).map(([year, share]) => (share > 0 ? Number(year) : 0)),
          ),
          levelBenefit:
            isLevel(product) && product.lives !== 'last_survivor'
              ? BENEFITS[product.benefit as BenefitName]
              : undefined,
        };
        this.all.push(productBasis);
        return productBasis;
      });
      this.listings.set(product.name, { product, bases });
    }
  }

  product(text: string, field: Field): Listing | Rejection {
    if (text === '') return field.missing('Give a product of the configuration.');
    const alike = [...this.listings.values()].filter(
      ({ product }) => product.name.toLowerCase() === text.toLowerCase(),
    );
    return (
      this.listings.get(text) ??
      (alike.length === 1 ? alike[0] : undefined) ??
      field.reject('unknown_product', 'The configuration has no such product. Add it under products, or mend the code.')
    );
  }

  currency(text: string, field: Field): Currency | Rejection {
    const code = currencyCodeIn(text).replace(/^NULL$/, '') || this.assumptions.currency;
    if (!code) return field.missing('Give a code such as IDR, or set currency in the configuration.');
    if (!/^[A-Z]{3}$/.test(code)) return field.reject('unknown_value', 'Write a three-letter code such as IDR or USD.');
    return this.currencyNumbered([...code].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 65, 0));
  }

  currencyNumbered(number: number): Currency {
    let currency = this.currencies.get(number);
    if (!currency) {
      const code = String.fromCharCode(...[676, 26, 1].map((place) => 65 + (Math.floor(number / place) % 26)));
      currency = { code, decimals: decimalsOf(this.assumptions.decimals, code), number };
      this.currencies.set(number, currency);
    }
    return currency;
  }
}

/** The first of the product's rules that the issue date meets, and that `fits` if it has a `when`. */
export function basisFor(
  { product, bases }: Listing,
  issueDate: CivilDate,
  fits: (candidate: ProductBasis) => boolean,
): ProductBasis | Rejection {
  for (let index = 0; index < bases.length; index++) {
    const { issuedFrom, issuedBefore, when } = product.basis[index];
    const inEra = issueDate >= (issuedFrom ?? 0) && (issuedBefore === undefined || issueDate < issuedBefore);
    if (inEra && (when === undefined || fits(bases[index]))) return bases[index];
  }
  const keys = [...new Set(product.basis.flatMap(({ when = [] }) => when.map(({ key }) => key)))];
  const asked = keys.length > 0 ? `, with this ${keys.join(' and ')}` : '';
  const reason = `No basis of ${product.name} covers a policy issued on ${toIso(issueDate)}${asked}. Add one to its basis list.`;
  return new Rejection('no_basis', keys[0] ?? 'issue_date', reason);
}
