import * as z from 'zod';
import type { Choices } from '../actuarial/ifrs17/group.js';
import type { RiskShares } from '../actuarial/ifrs17/vector.js';
import { isUnitLinked } from '../actuarial/products/index.js';
import { type Assumptions, named, type Product } from '../basis/assumptions.js';
import { whyUnsuitable } from '../basis/suitability.js';
import { suggestion } from '../files/suggestion.js';
import { currencyCode, shortOrLong } from '../files/yaml/scalars.js';
import type { KeyPath, YamlFile } from '../files/yaml/yaml-file.js';
import { accountsSchema, type Ifrs17Settings, ifrs17Schema, type PortfolioSettings } from './ifrs17-schema.js';

const ONLY_FOR = {
  oci: ['general', 'held'],
  claims_ratio: ['paa'],
  expense_ratio: ['paa'],
  expense_acquisition: ['paa'],
  covers: ['held'],
  recovery_share: ['held'],
} as const;

type Mistake = readonly [KeyPath, string];

function portfolioMistakes(name: string, own: PortfolioSettings, { portfolios }: Ifrs17Settings): Mistake[] {
  const names = Object.keys(portfolios);
  const { covers, model } = own;
  const unused = Object.entries(ONLY_FOR).filter(
    ([key, models]) => ![undefined, false].includes(own[key as 'oci']) && !models.includes(model as never),
  );
  const twin = names.find((other) => other.toLowerCase() === name.toLowerCase());
  const rules: [unknown, string[], string][] = [
    [
      !/^[\p{L}\p{N}][^/\p{Cc}]*(?<!\s)$/u.test(name),
      [],
      'needs a name that starts with a letter or digit, and has no slash.',
    ],
    [twin !== name, [], `differs from ${twin} only in its capitals.`],
    [
      covers && !names.includes(covers),
      ['covers'],
      `there is no portfolio "${covers}". ${suggestion(covers ?? '', names)}`,
    ],
    [covers && portfolios[covers]?.model === 'held', ['covers'], 'must name a portfolio of contracts issued.'],
    [
      model === 'held' && own.products.length > 0,
      ['products'],
      'does not go with held. Name their portfolio under covers.',
    ],
    [
      model === 'paa' && own.products.length > 0 && own.claims_ratio === undefined,
      ['claims_ratio'],
      'is missing. The test for a loss needs it.',
    ],
  ];
  return [
    ...unused.map(([key, models]): [unknown, string[], string] => [
      true,
      [key],
      `goes only with model: ${models.join(' or ')}.`,
    ]),
    ...rules,
  ].flatMap(([broken, keys, message]): Mistake[] => (broken ? [[['portfolios', name, ...keys], message]] : []));
}

/** The `ifrs17` section and its accounts, whatever else the file has. */
export function ifrs17Settings(file: YamlFile): Ifrs17Settings {
  const { ifrs17, currency, ledger } = file.parse(
    z.object({
      ifrs17: ifrs17Schema,
      currency: currencyCode.optional(),
      ledger: shortOrLong(z.never(), z.object({ ifrs17: accountsSchema.prefault({}) })).optional(),
    }),
  );
  const settings = { ...ifrs17, currency, ledger: ledger?.ifrs17 };
  const names = Object.keys(settings.portfolios);
  if (names.length === 0) file.complain(['ifrs17', 'portfolios'], 'needs at least one portfolio.');
  for (const [name, own] of Object.entries(settings.portfolios))
    for (const [keys, message] of portfolioMistakes(name, own, settings)) file.complain(['ifrs17', ...keys], message);
  for (const name of Object.keys(settings.ledger?.portfolios ?? {}).filter((own) => !names.includes(own)))
    file.complain(['ledger', 'ifrs17', 'portfolios', name], `is no portfolio. ${suggestion(name, names)}`);
  if (settings.transition && settings.transition.month % 12 !== 11 && settings.interim === 'year_to_date')
    file.complain(['ifrs17', 'transition', 'period'], 'must be a year-end, such as 2023.');
  file.stopIfWrong();
  return settings;
}

export function portfolioOf({ portfolios }: Ifrs17Settings, product: string): string | undefined {
  return Object.keys(portfolios).find((name) => portfolios[name].products.includes(product));
}

/** The portfolios of reinsurance held that cover one of contracts issued. */
export function treatiesOver({ portfolios }: Ifrs17Settings, covered: string): string[] {
  return Object.keys(portfolios).filter((name) => portfolios[name].covers === covered);
}

function whyNoBasis(product: Product, settings: Ifrs17Settings, { bases }: Assumptions): string | undefined {
  const stated = product.ifrs17_basis ?? settings.basis;
  for (const name of stated ? [stated] : product.basis.map(({ use }) => use)) {
    const basis = named(bases, name);
    if (!basis)
      return `there is no basis "${name}". ${suggestion(
        name,
        bases.map((own) => own.name),
      )}`;
    if (basis.method !== 'gross_premium')
      return `${product.name} needs a gross_premium basis, and ${name} has ${basis.method}. Name one under ifrs17.basis or the product's ifrs17_basis, or put short cover under model: paa.`;
    const unsuitable = whyUnsuitable(product, basis);
    if (unsuitable) return `${product.name}: ${unsuitable} Short cover may go under model: paa.`;
  }
  return undefined;
}

function whyNotIn(
  portfolio: string,
  name: string,
  settings: Ifrs17Settings,
  assumptions: Assumptions,
): string | undefined {
  const product = named(assumptions.products, name);
  if (!product)
    return `there is no product "${name}". ${suggestion(
      name,
      assumptions.products.map((own) => own.name),
    )}`;
  const first = portfolioOf(settings, name);
  if (first !== portfolio) return `${name} is in the portfolio ${first} already.`;
  if (product.reinsurance && treatiesOver(settings, portfolio).length > 1)
    return `${name} has one treaty, so only one portfolio may cover it.`;
  if (settings.portfolios[portfolio].model !== 'paa') return whyNoBasis(product, settings, assumptions);
  if (
    isUnitLinked(product) ||
    product.reinsurance ||
    product.benefit === 'annuity' ||
    product.benefit.includes('endowment')
  )
    return `${name} has savings or a treaty, which premium allocation does not project. Use model: general or vfa.`;
  return undefined;
}

/** The same for a close, whose products and bases it must fit. */
export function closeSettings(file: YamlFile, assumptions: Assumptions, hasClaims: boolean): Ifrs17Settings {
  const settings = ifrs17Settings(file);
  const portfolios = Object.entries(settings.portfolios);
  for (const [portfolio, { products }] of portfolios)
    for (const problem of products.map((name) => whyNotIn(portfolio, name, settings, assumptions)))
      if (problem) file.complain(['ifrs17', 'portfolios', portfolio, 'products'], problem);
  for (const name of settings.outside.filter((own) => !named(assumptions.products, own) || portfolioOf(settings, own)))
    file.complain(['ifrs17', 'outside'], `"${name}" must be a product that is in no portfolio.`);
  if (portfolios.some(([, { products }]) => products.length > 0) && !riskSharesOf(settings))
    file.complain(
      ['ifrs17', 'risk_adjustment'],
      'is missing. Give its shares, such as { claims: 8%, confidence: 75% }.',
    );
  if (settings.incurred_claims === 'register' && !hasClaims)
    file.complain(['ifrs17', 'incurred_claims'], 'register needs a claims section.');
  return settings;
}

/** Undefined if none is stated. */
export function riskSharesOf({ risk_adjustment }: Ifrs17Settings): RiskShares | undefined {
  const { confidence, ...shares } = risk_adjustment ?? {};
  return Object.keys(shares).length > 0 ? shares : undefined;
}

export function choicesOf(settings: Ifrs17Settings, portfolio: string): Choices {
  const { interim, discount_risk, discount_units, premium_to_future } = settings;
  const { model, oci, expense_acquisition, recovery_share = 0 } = settings.portfolios[portfolio];
  return { model, interim, oci, discount_risk, discount_units, premium_to_future, expense_acquisition, recovery_share };
}
