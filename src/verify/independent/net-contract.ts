import type { MethodName } from '../../actuarial/methods/index.js';
import type { Assumptions } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Clock } from './clock.js';
import { type Exact, exact, Memory, numberOf, remembered, sum } from './exact.js';
import { PlainCover } from './plain-cover.js';
import { isFile, PlainRates } from './plain-rates.js';
import { type Premiums, premiumsOf } from './premiums.js';
import { PlainValues } from './present-values.js';
import { mortalityOf, over, statusesOf, yearsOf } from './survival.js';

const byBasis = new Memory<PlainValues>(1000);

/** A contract on a net premium basis, per unit sum assured. */
export class NetContract {
  /** On the lives that are still alive. The premiums are those set at issue. */
  readonly cover: PlainCover;
  readonly premiums: Premiums;
  readonly paysUntil: number;
  readonly upkeep: Exact;

  constructor(policy: Policy, tables: Assumptions['tables'], rates: PlainRates) {
    const { product, basis } = policy.productBasis;
    const [values, mortality] = [
      byBasis.get(String(numberOf(basis)), () => new PlainValues(basis)),
      mortalityOf(policy, tables, rates),
    ];
    const m = policy.frequency || 1;
    const [issued, alive] = [false, true].map((living) => {
      const statuses = statusesOf(policy, mortality, policy.months === 0, 0, living);
      const months =
        statuses.length === 0
          ? 12 * (policy.deferment + (product.guaranteed_years ?? 0))
          : policy.months || 12 * yearsOf(statuses);
      return new PlainCover(policy, statuses, months, values, rates);
    });
    this.cover = alive;
    this.premiums = premiumsOf(issued, basis.method as MethodName, basis, (yearsOlder, paying) => {
      const lives = statusesOf(policy, mortality, true, yearsOlder);
      return over(lives, (status) => values.insurance(status, 0, 1000, m)).div(
        over(lives, (status) => values.annuity(status, 0, paying, m)),
      );
    });
    this.paysUntil = policy.paidUp ? 0 : alive.payments.paysUntil;
    this.upkeep = exact(basis.upkeep_rate ?? 0);
  }

  /** α, β or P. */
  charged(t: number): Exact {
    const { first, renewal, level, years } = this.premiums;
    return t === 0 ? first : t < years ? renewal : level;
  }

  /** The value at `from` of an amount that goes with each year's premium. */
  withPremiums(from: number, amount: (premium: Exact) => Exact): Exact {
    const starts = [0, 1, this.premiums.years];
    const edges = [...starts, 1000].map((year) => Math.min(12 * Math.max(year, from), this.paysUntil));
    return sum(0, 3, (part) =>
      amount(this.charged(starts[part])).times(
        this.cover.annuity(from, edges[part + 1]).minus(this.cover.annuity(from, edges[part])),
      ),
    );
  }

  /** V_t */
  readonly terminal = remembered((t): Exact => {
    const { cover } = this;
    if (t >= cover.n) return cover.onSurvival(cover.months);
    return cover
      .benefits(t)
      .plus(this.upkeep.times(cover.annuity(t, cover.months)))
      .minus(this.withPremiums(t, (premium) => premium));
  });
}

const known = new Memory<NetContract>(60_000);

export function netContractOf(policy: Policy, tables: Assumptions['tables'], clock: Clock): NetContract {
  const { product, basis } = policy.productBasis;
  // What is left out here makes no difference per unit sum assured, except through a refund or a file.
  const { productBasis, currency, keyValues, rateClass, issueDate, count, cededShare, overdueInstalments, ...rest } =
    policy;
  const { sumAssured, grossPremium, premiumsPaid, cashValue, vestedBonus, ...terms } = rest;
  const own = policy.copy();
  const rates = new PlainRates(own, clock.years);
  const key = [
    numberOf(product),
    numberOf(basis),
    ...Object.values(terms),
    ...(product.return_of_premium ? [sumAssured, grossPremium, premiumsPaid] : []),
    [product.death_benefits, basis.multipliers].some(isFile) ? rates.key : '',
  ];
  return known.get(key.join(' '), () => new NetContract(own, tables, rates));
}
