import type { Basis } from '../../basis/assumptions.js';
import { yearOf } from '../../calendar/dates.js';
import type { Policy } from '../../portfolio/policy.js';
import { contractKey, survivalKey } from '../../portfolio/policy-coding.js';
import type { GrossPremiumValuer } from './gross-premium-valuer.js';

type Key = number | string;

/** Its checks and its surrender values depend on nothing of one policy, such as its duration or its premium. */
function suitsOthers(
  { contract: { rates } }: GrossPremiumValuer,
  { productBasis: { product, refunds } }: Policy,
): boolean {
  const lacksPremium = product.premium_rates !== undefined && rates.premiumScale.includes(0);
  return rates.completeFrom === 0 && !lacksPremium && !(refunds && product.surrenderBasis);
}

/** The valuers of one gross premium basis, by all else that a valuer is built from. */
export class SharedValuers {
  private readonly byClass = new Map<number, Map<Key, Map<Key, GrossPremiumValuer>>>();

  constructor(private readonly basis: Basis) {}

  get(policy: Policy): GrossPremiumValuer | undefined {
    return this.byClass.get(policy.rateClass)?.get(contractKey(policy))?.get(this.keyOfLives(policy));
  }

  /** False if it is not kept. */
  add(policy: Policy, valuer: GrossPremiumValuer): boolean {
    // With common rates, a valuer is quicker to build than to find.
    if (valuer.contract.rates.common || !suitsOthers(valuer, policy)) return false;
    const byContract = this.byClass.get(policy.rateClass) ?? new Map<Key, Map<Key, GrossPremiumValuer>>();
    const contract = contractKey(policy);
    const byLives = byContract.get(contract) ?? new Map<Key, GrossPremiumValuer>();
    this.byClass.set(policy.rateClass, byContract.set(contract, byLives.set(this.keyOfLives(policy), valuer)));
    return true;
  }

  /** With the issue year if mortality improves, and with which of its amounts the policy has. */
  private keyOfLives(policy: Policy): Key {
    const lives = survivalKey(policy);
    const { vestedBonus, grossPremium, premiumsPaid } = policy;
    const amounts =
      Number(vestedBonus !== 0) + 2 * Number(grossPremium === undefined) + 4 * Number(premiumsPaid === undefined);
    const rest = 8 * (this.basis.improvement ? yearOf(policy.issueDate) : 0) + amounts;
    return typeof lives === 'number' ? lives + 2 ** 18 * rest : `${lives} ${rest}`;
  }
}
