import type { YearlyFlows } from '../actuarial/projection/yearly-flows.js';
import { usesPremium } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import { larger, type Minor, minus, rounded, scaled } from '../money/minor-units.js';
import { Rejection } from '../portfolio/outcomes.js';
import type { Policy } from '../portfolio/policy.js';
import { COUNT_DECIMALS, expensesFit } from '../portfolio/read-amounts.js';
import {
  cededReserve,
  deferredPremium,
  type HeldReserve,
  heldReserve,
  overduePremium,
  reserveOn,
} from './held-reserve.js';
import type { NoticeCode } from './notices.js';
import type { Extra } from './policy-columns.js';
import type { Segment, SideBasis } from './segment.js';
import { NetPremiumValuer } from './valuers/net-premium-valuer.js';
import { type AddYear, type Figures, unflooredOf, type Valuer } from './valuers/valuer.js';
import type { Valuers } from './valuers/valuers.js';

const WHOLE_POLICY = 10 ** COUNT_DECIMALS;

export type Extras = Record<Extra | keyof HeldReserve, Minor>;

/** What is worked out beside a policy's reserve, in the same pass. */
export class SideValuations {
  constructor(
    private readonly valuers: Valuers,
    private readonly date: CivilDate,
    private readonly note: (code: NoticeCode, subject: string) => void,
  ) {}

  extras(policy: Policy, valuer: Valuer, segment: Segment, figures: Figures, unfloored: Minor): Extras {
    const { basis } = policy.productBasis;
    const held = heldReserve(policy, basis, valuer, this.date, figures);
    const share = (amount: Minor): Minor => (policy.cededShare === 0 ? 0 : scaled(amount, policy.cededShare));
    const ceded = cededReserve(policy, held.reserve, figures);
    const units = rounded(policy.fundValue);
    const best = valuer.bestEstimate;
    const bestEstimate = best ? unflooredOf(policy, best, best.reserveAt(policy, this.date)) : 0;
    const tester = segment.adequacy && this.valuerOn(policy, segment.adequacy);
    for (const [code, subject] of tester?.notices ?? []) {
      if (!valuer.notices.some((own) => own[0] === code && own[1] === subject)) this.note(code, subject);
    }
    const mean = segment.adequacy && basis.interim === 'mean' && valuer instanceof NetPremiumValuer;
    const deferred = mean ? deferredPremium(policy, valuer, this.date) : 0;
    const untested = segment.adequacy ? minus(held.reserve, deferred) : 0;
    const cashValue = rounded(policy.cashValue ?? 0);
    const pooled = basis.floor !== 'product' ? 0 : larger(cashValue, units);
    return {
      // Spelled out: a spread here costs several microseconds a policy.
      reserve: held.reserve,
      cost_of_insurance_excess: held.cost_of_insurance_excess,
      deficiency_reserve: held.deficiency_reserve,
      cash_value_excess: held.cash_value_excess,
      unearned_premium: held.unearned_premium,
      deferred_premium_asset: held.deferred_premium_asset,
      policy_count: Math.round(policy.count * WHOLE_POLICY),
      best_estimate: bestEstimate,
      margin: best ? minus(unfloored, bestEstimate) : 0,
      adequacy_reserve: tester ? scaled(1, tester.reserveAt(policy, this.date)) : untested,
      ceded_reserve: ceded,
      net_reserve: minus(held.reserve, ceded),
      unit_reserve: units,
      non_unit_reserve: minus(held.reserve, units),
      overdue_premium: overduePremium(policy),
      ceded_deficiency: share(held.deficiency_reserve),
      ceded_cash_value: share(held.cash_value_excess),
      ceded_unit_reserve: share(units),
      pooled_cash_value: pooled,
      pooled_net_cash_value: minus(pooled, share(pooled)),
      tested_deferred_premium: deferred,
    };
  }

  addSensitivities(policy: Policy, { sensitivities }: Segment, own: Minor): void {
    for (const { variant, reserve } of sensitivities) {
      const valuer = variant && this.valuerOn(policy, variant);
      reserve.add(valuer ? reserveOn(policy, variant.basis, valuer, this.date) : own);
    }
  }

  addRunOff(policy: Policy, valuer: Valuer, segment: Segment, reserve: Minor, flows: YearlyFlows): void {
    const unit = Number(valuer.unitOf(policy));
    const least = policy.productBasis.basis.floor === 'zero' ? 0 : Number.NEGATIVE_INFINITY;
    segment.runOffAfter(0).reserve.add(reserve);
    const addYear: AddYear = (years, expected, fund = 0) => {
      const totals = segment.runOffAfter(years);
      totals.reserve.add(Math.round(Math.max(least, expected) * unit) + Math.round(fund));
      if (fund > 0) totals.unit_reserve.add(Math.round(fund));
    };
    valuer.runOff(policy, this.date, addYear, flows);
  }

  /** A policy that a side basis cannot value keeps its own reserve there, with a warning. */
  private valuerOn(policy: Policy, { basis, unsuitable, label }: SideBasis): Valuer | undefined {
    const lacking =
      unsuitable ||
      (usesPremium(basis) && policy.grossPremium === undefined && !policy.paidUp) ||
      !expensesFit(basis, policy.currency);
    const valuer = lacking ? undefined : this.valuers.borrow(policy, basis);
    if (valuer && !(valuer instanceof Rejection)) return valuer;
    this.note('not_revalued', label);
    return undefined;
  }
}
