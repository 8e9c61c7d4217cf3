import { isUnitLinked } from '../actuarial/products/index.js';
import { toIso } from '../calendar/dates.js';
import { type Amount, minorToText, rounded } from '../money/minor-units.js';
import { withThousands } from '../money/money.js';
import { ALL_DEAD } from '../portfolio/policy.js';
import type { FoundPolicy } from './find-policy.js';
import { keysInWords } from './rate-files.js';

const span = (months: number): string => (months % 12 === 0 ? `${months / 12} years` : `${months} months`);
const percent = (rate: number): string => `${Number((rate * 100).toPrecision(10))}%`;

export function policyInWords(found: FoundPolicy): string[] {
  const { policyId, coverage, policy, exclusion } = found;
  const { product, basis } = policy.productBasis;
  const life = (sex: string, age: number, extra: number): string =>
    `${sex} ${age}${extra ? ` (extra mortality ${percent(extra)})` : ''}`;
  const lives = [
    life(policy.sex, policy.issueAge, policy.extraMortality),
    life(policy.sex2, policy.issueAge2, policy.extraMortality2),
  ];
  const ages = basis.table ? `, ${lives.slice(0, product.lives === 'single' ? 1 : 2).join(' and ')}` : '';
  const paying =
    policy.frequency === 0
      ? 'a single premium'
      : `premiums ${policy.frequency} a year${policy.premiumMonths ? ` for ${span(policy.premiumMonths)}` : ''}`;
  const money = (amount: Amount): string => withThousands(minorToText(rounded(amount), policy.currency.decimals));
  const keys = keysInWords(found);
  const notes = [
    policy.waived ? `${paying}, now waived` : policy.paidUp ? 'paid up' : paying,
    policy.premiumsPaid !== undefined && `premiums paid ${money(policy.premiumsPaid)}`,
    isUnitLinked(product) && !exclusion && `fund ${money(policy.fundValue)}`,
    policy.vestedBonus !== 0 && `vested bonus ${money(policy.vestedBonus)}`,
    product.reinsurance && 'reinsured on risk premiums',
    product.renewable && 'renewable',
    policy.deferment > 0 && `deferred ${policy.deferment} years`,
    policy.deaths > 0 && (policy.deaths === ALL_DEAD ? 'only the guarantee is left' : `life ${policy.deaths} has died`),
    policy.count !== 1 && `stands for ${policy.count} policies`,
  ];
  return [
    `Policy ${policyId}${coverage && `, coverage ${coverage}`}: ${product.name} (${product.benefit}, ${product.lives})${ages}, issued ${toIso(policy.issueDate)}`,
    [
      `${policy.currency.code} ${money(policy.sumAssured)} for ${policy.months ? span(policy.months) : 'life'}`,
      ...notes,
    ]
      .filter(Boolean)
      .join('; '),
    `Basis ${basis.name}: ${basis.method}${basis.table && `, ${basis.table} at ${basis.curveFile ?? percent(basis.interest)}`}`,
    ...(keys ? [`Its basis and rates go by: ${keys}`] : []),
  ];
}
