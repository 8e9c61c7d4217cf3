import type { Policy } from '../../portfolio/policy.js';
import { type Exact, larger, ONE, remembered, sum, ZERO } from './exact.js';
import { kindOf, PlainBenefits } from './plain-benefits.js';
import type { PlainRates } from './plain-rates.js';
import type { PlainValues } from './present-values.js';
import { over, type Statuses, type Survival } from './survival.js';

/** A policy's benefits and annuities on some statuses, per unit sum assured. */
export class PlainCover {
  readonly payments: PlainBenefits;
  readonly n: number;
  /** 1/S, which turns a refund into a share of the sum assured. */
  private readonly perUnit: Exact;
  private readonly level: boolean;
  private readonly years: Map<Survival, (t: number) => Exact>;

  constructor(
    policy: Policy,
    readonly statuses: Statuses,
    readonly months: number,
    private readonly values: PlainValues,
    rates: PlainRates,
  ) {
    const { death_benefits, survival_benefits, return_of_premium } = policy.productBasis.product;
    this.payments = new PlainBenefits(policy, months, rates);
    this.n = Math.ceil(months / 12);
    this.perUnit = return_of_premium ? ONE.div(String(policy.sumAssured)) : ZERO;
    this.years = new Map(statuses.map(([, status]) => [status, remembered((t) => this.yearOn(status, t))]));
    const { death, survival } = kindOf(policy);
    const plainKind = death !== 'loan' && survival !== 'annuity';
    this.level = plainKind && months % 12 === 0 && !(death_benefits ?? survival_benefits ?? return_of_premium);
  }

  onDeath(month: number): Exact {
    return this.payments.onDeath(month).plus(this.perUnit.times(this.payments.refund('death', month)));
  }

  onSurvival(month: number): Exact {
    return this.payments
      .onSurvival(month)
      .plus(month === this.months ? this.perUnit.times(this.payments.refund('maturity', month - 1)) : 0);
  }

  /** 1 a year from duration t until policy month `until`. */
  annuity(t: number, until: number): Exact {
    const { values } = this;
    const { m } = this.payments;
    const whole = Math.floor(until / 12) - t;
    return over(this.statuses, (status) => {
      const years = values.annuity(status, t, whole, m);
      if (until % 12 === 0 || whole < 0) return years;
      return years.plus(
        values.endowment(status, t, whole).times(values.instalments(status.q[t + whole] ?? ONE, m, until % 12)),
      );
    });
  }

  claims(t: number): Exact {
    return over(this.statuses, (status) => this.claimsOn(status, t));
  }

  /** B(t), or only what falls before duration `until`. */
  benefits(t: number, until = this.n): Exact {
    const { values, payments, n } = this;
    const { annuity } = payments;
    const contingent = over(this.statuses, (status) => {
      if (t >= status.q.length) return ZERO;
      if (this.level && until === n) {
        return this.onDeath(0)
          .times(values.insurance(status, t, n - t, payments.m))
          .plus(this.onSurvival(this.months).times(values.endowment(status, t, n - t)));
      }
      const vested =
        annuity && t < annuity.from && annuity.from < until
          ? values.endowment(status, t, annuity.from - t).times(this.certain(annuity.from))
          : ZERO;
      const inYear = this.years.get(status) as (t: number) => Exact;
      return sum(t, Math.min(until, status.q.length), (year) =>
        values.endowment(status, t, year - t).times(inYear(year)),
      ).plus(vested);
    });
    return annuity && t >= annuity.from ? contingent.plus(this.certain(t)) : contingent;
  }

  private certain(t: number): Exact {
    const { m = 1, late = false, certainUntil = 0 } = this.payments.annuity ?? {};
    return sum(t, certainUntil, (year) => this.values.discount(12 * (year - t))).times(
      this.values.instalments(ZERO, m, 12, late),
    );
  }

  private yearOn(status: Survival, t: number): Exact {
    const { values } = this;
    const { annuity } = this.payments;
    const months = Math.min(12, this.months - 12 * t);
    const reaching = values.discount(months).times(ONE.minus(status.q[t].times(months).div(12)));
    const value = this.claimsOn(status, t).plus(reaching.times(this.onSurvival(12 * t + months)));
    if (!annuity || t < annuity.certainUntil) return value;
    return value.plus(
      larger(
        ZERO,
        values.annuity(status, t, 1, annuity.m).minus(annuity.late ? ONE.minus(reaching).div(annuity.m) : 0),
      ),
    );
  }

  private claimsOn(status: Survival, t: number): Exact {
    const { values } = this;
    if (t >= status.q.length) return ZERO;
    const year = values.insurance(status, t, 1, this.payments.m);
    if (this.level) return year.times(this.onDeath(0));
    const months = Math.min(12, this.months - 12 * t);
    const discount = (r: number): Exact => {
      const paid = this.payments.claimPaid(12 * t + r);
      if (paid !== undefined) return values.discount(paid - 12 * t);
      return values.force.isZero()
        ? ONE
        : values
            .discount(r)
            .minus(values.discount(r + 1))
            .times(12)
            .div(values.force);
    };
    const weighted = sum(0, months, (r) => this.onDeath(12 * t + r).times(discount(r)));
    return months === 12 ? year.times(weighted).div(sum(0, 12, discount)) : weighted.times(status.q[t]).div(12);
  }
}
