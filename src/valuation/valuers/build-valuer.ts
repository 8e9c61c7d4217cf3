import { BENEFITS, type BenefitName } from '../../actuarial/benefits.js';
import { Contract } from '../../actuarial/contract.js';
import { Cover } from '../../actuarial/cover.js';
import type { InsuredLives } from '../../actuarial/lives.js';
import type { ReserveMethod } from '../../actuarial/methods/method.js';
import type { MortalityTable } from '../../actuarial/mortality-table.js';
import { benefitsOf, isLevel, surrenderScale } from '../../actuarial/products/index.js';
import { VaryingCover } from '../../actuarial/varying-cover.js';
import type { Basis } from '../../basis/assumptions.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { ContractTerms } from '../../portfolio/policy.js';
import type { GrossBasis } from './gross-basis.js';
import { GrossPremiumValuer } from './gross-premium-valuer.js';
import { stillCovered } from './insured-lives.js';
import { NetPremiumValuer } from './net-premium-valuer.js';
import { NO_NOTICES } from './valuer.js';
import { lapseNotices, tableNotices } from './valuer-notices.js';

function varyingCover(lives: InsuredLives, terms: ContractTerms, premiumRatio: number): VaryingCover {
  // A copy, since the reader fills the same policy again.
  const own = { ...terms };
  return new VaryingCover(lives, benefitsOf(own.productBasis.product, own), own, premiumRatio);
}

/** `premiumRatio` is the gross premium per unit sum assured, which a return of premium pays back. */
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

export function grossPremiumValuer(
  lives: InsuredLives,
  terms: ContractTerms,
  basis: GrossBasis,
  table: MortalityTable,
): GrossPremiumValuer | Rejection {
  const { product } = terms.productBasis;
  if (!surrenderScale(product, terms.months)) {
    const reason = `${product.name} has no surrender values for this term. Add its scale.`;
    return new Rejection('not_supported', 'term', reason);
  }
  const { values, term } = stillCovered(terms.term > 0 ? lives.forTerm() : lives.forLife(), terms);
  const valuer = new GrossPremiumValuer(basis, basis.productOf(terms), basis.statusesOf(values), term);
  if (terms.deaths === 1 || terms.deaths === 2) valuer.survivorYears = values.years;
  valuer.notices = tableNotices(lives, terms, table);
  const ofLapses = basis.anyLapse ? lapseNotices(terms) : NO_NOTICES;
  if (ofLapses.length > 0) valuer.notices = [...valuer.notices, ...ofLapses];
  return valuer;
}
