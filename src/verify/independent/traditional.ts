import { type Contract, instalmentsOf, type MonthAmounts, type Setting } from './contract.js';
import { type Exact, exact, ONE, remembered, ZERO } from './exact.js';
import { kindOf } from './plain-benefits.js';
import type { ByYear } from './plain-rates.js';
import { surrenderValuesOf } from './surrender-values.js';

/** B as each year begins: B + rate·(S + B) at the end of the current and each later year, unless paid up. */
function bonusesOf({ policy, clock, rates }: Setting): ByYear {
  const rate = rates.of(policy.paidUp && !policy.waived ? 0 : policy.productBasis.product.bonus_rate);
  const bonusIn: ByYear = remembered((t) => {
    if (t <= clock.years) return exact(String(policy.vestedBonus));
    const before = bonusIn(t - 1);
    return before.plus(rate(t - 1).times(before.plus(String(policy.sumAssured))));
  });
  return bonusIn;
}

/** S·rate/12, with the morbidity margin and the inflation of each anniversary after the valuation date. */
function claimCostsOf({ policy, clock, rates }: Setting): ByYear {
  const { product, basis } = policy.productBasis;
  if (product.claim_rates === undefined) return () => ZERO;
  const rate = rates.of(product.claim_rates);
  const loaded = ONE.plus(basis.margins?.morbidity ?? 0).times(String(policy.sumAssured));
  const inflation = ONE.plus(basis.claims_inflation ?? 0);
  return remembered((t) =>
    rate(t)
      .times(loaded)
      .times(inflation.pow(t - clock.years))
      .div(12),
  );
}

/** A contract with no unit fund. An annuity's guaranteed payments are not in it, since they do not depend on survival. */
export class Traditional implements Contract {
  readonly endsAt: number;
  private readonly assured: Exact;
  private readonly bonusIn: ByYear;
  private readonly claimCost: ByYear;
  private readonly netInstalment: ByYear;
  private readonly surrenderValue: (month: number) => Exact | undefined;

  constructor(private readonly setting: Setting) {
    const { policy, payments, expenses } = setting;
    const instalment = instalmentsOf(setting);
    this.endsAt = payments.months;
    this.assured = exact(String(policy.sumAssured));
    this.bonusIn = bonusesOf(setting);
    this.claimCost = claimCostsOf(setting);
    this.netInstalment = remembered((t) => instalment(t).times(ONE.minus(expenses.ofPremium(t))));
    this.surrenderValue = surrenderValuesOf(setting, this.bonusIn);
  }

  readonly amountsIn = remembered((month): MonthAmounts => {
    const { policy, payments, expenses } = this.setting;
    const t = Math.floor(month / 12);
    const premium = !policy.paidUp && payments.premiumFallsDue(month) ? this.netInstalment(t) : ZERO;
    const [share, bonus] = [payments.onDeath(month), this.bonusIn(t)];
    const benefit = share.times(this.assured).plus(bonus);
    const claim = benefit.plus(payments.refund('death', month));
    const hasBenefit = !share.isZero() || !bonus.isZero() || payments.refunds('death', month);
    return {
      atStart: expenses.upkeep(month).minus(premium).plus(this.lifeAnnuity(month, false)),
      onDeath: hasBenefit ? claim.plus(expenses.perClaim(t)) : ZERO,
      atRisk: benefit,
      onDiagnosis: (kindOf(policy).death === 'nothing' ? this.assured : claim).plus(expenses.perClaim(t)),
      claimCost: this.claimCost(t),
      onSurvival: this.lumpAfter(month).plus(this.lifeAnnuity(month, true)),
      onLapse: this.onLapse(month),
    };
  });

  /** A staged payment; or the maturity benefit with its bonus and any refund. */
  lumpAfter(month: number): Exact {
    const { payments } = this.setting;
    const ends = month + 1 === this.endsAt;
    if (!ends && month % 12 < 11) return ZERO;
    const lump = payments.onSurvival(month + 1).times(this.assured);
    if (!ends) return lump;
    return lump.plus(this.bonusIn(Math.floor(this.endsAt / 12))).plus(payments.refund('maturity', month));
  }

  private lifeAnnuity(month: number, late: boolean): Exact {
    const { annuity } = this.setting.payments;
    if (annuity?.late !== late || month < 12 * annuity.certainUntil) return ZERO;
    return ((month + Number(late)) * annuity.m) % 12 === 0 ? this.assured.div(annuity.m) : ZERO;
  }

  /** A policy lapses only while it has a surrender value or a premium to come. */
  private onLapse(month: number): Exact | undefined {
    const { policy, payments } = this.setting;
    const { rules } = policy.productBasis.basis;
    const inPayment = payments.annuity && month >= 12 * payments.annuity.from;
    if (month + 1 === this.endsAt || inPayment || policy.waived) return undefined;
    if (policy.unscaledCashValue && rules > 1) return undefined;
    // The first rules went by the policy year.
    const owesMore =
      rules === 1 ? month - (month % 12) < payments.paysUntil && policy.frequency > 0 : month < payments.lastPremium;
    return this.surrenderValue(month) ?? (owesMore && !policy.paidUp ? ZERO : undefined);
  }
}
