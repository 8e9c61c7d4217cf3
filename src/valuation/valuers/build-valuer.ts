import { BENEFITS, type BenefitName } from '../../actuarial/benefits.js';
import { Contract } from '../../actuarial/contract.js';
import { Cover } from '../../actuarial/cover.js';
import type { InsuredLives } from '../../actuarial/lives.js';
import { METHODS } from '../../actuarial/methods/index.js';
import type { ReserveMethod } from '../../actuarial/methods/method.js';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import { benefitsOf, isLevel } from '../../actuarial/products/index.js';
import type { SurrenderForm } from '../../actuarial/products/surrender-values.js';
import { inYear } from '../../actuarial/rates/rate-table.js';
import { VaryingCover } from '../../actuarial/varying-cover.js';
import type { Basis } from '../../basis/assumptions.js';
import { SINGLE } from '../../portfolio/forms/words.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { ContractTerms, Policy } from '../../portfolio/policy.js';
import { isPaying } from '../../portfolio/read-premium.js';
import type { GrossBasis } from './gross-basis.js';
import { GrossPremiumValuer } from './gross-premium-valuer.js';
import { stillCovered, stillSurviving } from './insured-lives.js';
import { NetPremiumValuer } from './net-premium-valuer.js';
import { statedYear } from './rate-finder.js';
import { NO_NOTICES } from './valuer.js';
import { lapseNotices, tableNotices } from './valuer-notices.js';

function varyingCover(lives: InsuredLives, terms: ContractTerms, premiumRatio: number): VaryingCover {
  // A copy, since the reader fills the same policy again.
  const own = { ...terms };
  return new VaryingCover(lives, benefitsOf(own.productBasis.product, own), own, premiumRatio);
}

/** `premiumRatio` is what a return of premium is counted in, per unit sum assured. */
export function netPremiumValuer(
  lives: InsuredLives,
  terms: ContractTerms,
  basis: Basis,
  method: ReserveMethod,
  premiumRatio: number,
  table: MortalityTable,
): NetPremiumValuer | Rejection {
  const { product } = terms.productBasis;
  const wholeYears = terms.months % 12 === 0 && terms.premiumMonths % 12 === 0;
  if (!wholeYears && basis.interim === 'mean') {
    const reason = 'A mean reserve needs terms in whole years. Use interim: interpolated.';
    return new Rejection('not_supported', 'term_months', reason);
  }
  const cover =
    wholeYears && isLevel(product)
      ? new Cover(lives, BENEFITS[product.benefit as BenefitName], terms.term, terms.premiumTerm)
      : varyingCover(lives, terms, premiumRatio);
  const funding = method.fund(cover, basis);
  if (!(cover.firstYearAnnuity > 0 && Number.isFinite(funding.firstYearPremium + funding.renewalPremium))) {
    const reason = `Mortality at this age is too high for ${basis.fractional} to give a premium. Mend the age, or use fractional: udd.`;
    return new Rejection('not_computable', 'issue_age', reason);
  }
  const issued = new Contract(cover, funding, terms.paidUp);
  const { values, term } = stillCovered(cover.values, terms);
  const valuer = new NetPremiumValuer(terms.deaths === 0 ? issued : issued.continuedBy(values, term), basis.interim);
  if (terms.deaths === 1 || terms.deaths === 2) valuer.survivorYears = values.years;
  valuer.notices = tableNotices(lives, terms, table);
  if (method.uncapped && funding.firstYearPremium < 0)
    valuer.notices = [...valuer.notices, ['negative_alpha', basis.name]];
  return valuer;
}

/** Why the policy's surrender value cannot be worked out, if it cannot. */
function whyNoSurrenderValue(policy: Policy, form: SurrenderForm): Rejection | undefined {
  const { name } = policy.productBasis.product;
  const paidOnce = policy.frequency === SINGLE || (policy.frequency === 1 && (policy.premiumTerm || policy.term) === 1);
  if (form === 'unexpired_premium' && !(paidOnce && policy.months > 0)) {
    const reason = `${name} refunds unexpired premium, which needs a single premium and a term. Mend the row, or give it another product.`;
    return new Rejection('not_supported', paidOnce ? 'term' : 'frequency', reason);
  }
  // A sensitivity or a test may ask this of a row whose own basis did not.
  const premium =
    form === 'share_of_premiums' && policy.paidUp && !policy.waived ? policy.premiumsPaid : policy.grossPremium;
  const lacking = premium === undefined && (form === 'share_of_premiums' || form === 'unexpired_premium');
  return lacking
    ? new Rejection('missing_value', 'gross_premium', `The surrender value of ${name} needs the premiums paid.`)
    : undefined;
}

/** `surrenderContract` is the policy on the basis of its `share_of_reserve`. */
export function grossPremiumValuer(
  lives: InsuredLives,
  policy: Policy,
  basis: GrossBasis,
  table: MortalityTable,
  surrenderContract: Contract | undefined,
): GrossPremiumValuer | Rejection {
  const { product, surrenderForm } = policy.productBasis;
  const { statuses, term } = stillSurviving(lives, policy);
  const rates = whyNoSurrenderValue(policy, surrenderForm) ?? basis.ratesOf(policy.productBasis).of(policy, term);
  if (rates instanceof Rejection) return rates;
  if (
    product.premium_rates !== undefined &&
    isPaying(policy, policy.statedAt) &&
    inYear(rates.premiumScale, statedYear(policy)) === 0
  ) {
    const reason = `The premium_rates of ${product.name} are 0 in this policy's current year, so its later premiums are not known. Give a rate.`;
    return new Rejection('no_assumption', 'product', reason);
  }
  const { lapses, diagnoses } = rates;
  const valuer = new GrossPremiumValuer(
    { basis, product: basis.products.of(policy), rates, surrenderContract },
    statuses.map(({ sign, survival }) => ({ sign, survival, lapses, diagnoses })),
    term,
  );
  if (policy.deaths === 1 || policy.deaths === 2) valuer.survivorYears = statuses[0].survival.length;
  valuer.notices = tableNotices(lives, policy, table);
  const ofLapses = basis.anyLapse && !policy.waived ? lapseNotices(policy) : NO_NOTICES;
  if (ofLapses.length > 0) valuer.notices = [...valuer.notices, ...ofLapses];
  return valuer;
}

/** Paid-up level cover of 1 on the policy's lives and term, which is what a vested bonus is. */
export function bonusCover(
  lives: InsuredLives,
  terms: ContractTerms,
  basis: Basis,
  table: MortalityTable,
): NetPremiumValuer | Rejection {
  const { name, benefit, lives: kind, line } = terms.productBasis.product;
  const productBasis = { ...terms.productBasis, product: { name, benefit, lives: kind, line, basis: [] } };
  const paidUp = { ...terms, term: terms.term, premiumTerm: terms.premiumTerm, productBasis, paidUp: true };
  return netPremiumValuer(lives, paidUp, basis, METHODS.net_level, 0, table);
}
