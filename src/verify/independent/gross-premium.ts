import type { MortalityTable } from '../../actuarial/mortality-table.js';
import type { Basis } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Clock } from './clock.js';
import { type Exact, exact, exp, larger, ln, Memory, ONE, smaller, ZERO } from './exact.js';
import { kindOf, PlainBenefits, type Recomputed } from './plain-benefits.js';
import { over, type Survival, statusesOf, yearsOf } from './survival.js';

/** −ln of the discount factor, by months from the valuation date. */
function accumulation({ curve, interest, margins }: Basis, months: Exact): Exact {
  const points = curve ?? [[1, interest]];
  const logAt = ([years, rate]: (typeof points)[number]): Exact =>
    ln(
      exact(rate)
        .minus(margins?.interest ?? 0)
        .plus(1),
    ).times(years);
  const years = months.div(12);
  const next = points.findIndex(([term]) => years.toNumber() <= term);
  if (next <= 0)
    return logAt(points.at(next) ?? points[0])
      .times(years)
      .div(points.at(next)?.[0] ?? 1);
  const [before, after] = [points[next - 1], points[next]];
  return logAt(before).plus(
    logAt(after).minus(logAt(before)).times(years.minus(before[0])).div(exact(after[0]).minus(before[0])),
  );
}

const discounts = new Memory<Exact>(400_000);

export function grossPremiumReserve(policy: Policy, table: MortalityTable, clock: Clock): Recomputed {
  const { product, basis } = policy.productBasis;
  const { margins = {}, expenses, lapse = [] } = basis;
  const lighter = kindOf(policy).death === 'nothing';
  const statuses = statusesOf(
    policy,
    table,
    exact(margins.mortality ?? 0)
      .times(lighter ? -1 : 1)
      .plus(1),
    policy.months === 0,
    0,
    true,
  );
  const guaranteeEnds = 12 * (policy.deferment + (product.guaranteed_years ?? 0));
  const covered = statuses.length === 0 ? guaranteeEnds : policy.months || 12 * yearsOf(statuses);
  const months = Math.max(covered, guaranteeEnds);
  const payments = new PlainBenefits(policy, months);
  const { m, annuity } = payments;
  const [assured, premium] = [policy.sumAssured, policy.grossPremium ?? 0].map((amount) => exact(String(amount)));
  if (clock.months >= covered)
    return { unfloored_reserve: annuity ? assured : assured.times(payments.onSurvival(months)) };

  const paysUntil = policy.paidUp ? 0 : payments.paysUntil;
  const loading = exact(margins.expenses ?? 0).plus(1);
  const scales = product.surrender_values ?? [];
  const scale: readonly number[] = Array.isArray(scales)
    ? scales
    : (scales as Record<string, number[]>)[policy.months ? policy.months / 12 : 'life'];
  const part = clock.gone(clock.months, clock.months + 1);
  const logAt = (month: number): Exact => accumulation(basis, exact(month - clock.months).minus(part));
  const discount = (month: number): Exact => {
    const key = `${basis.name} ${part} ${month - clock.months}`;
    return discounts.get(key, () =>
      month > clock.months + 1
        ? discount(month - 1).times(
            exp(
              logAt(month - 1)
                .minus(logAt(month))
                .toDP(30),
            ),
          )
        : exp(logAt(month).neg()),
    );
  };
  const lastPremium = paysUntil - 1 - ((paysUntil + 11) % (12 / m));
  // The first rules went by the policy year.
  const owesMore = (month: number): boolean =>
    basis.rules === 1 ? month - (month % 12) < paysUntil && policy.frequency > 0 : month < lastPremium;
  /** Of `per_policy` or `of_sum_assured`, what falls due as the month begins. */
  const expenseDue = (name: 'per_policy' | 'of_sum_assured', month: number): Exact => {
    const [first, later] = [expenses?.first_year[name] ?? 0, expenses?.renewal[name] ?? 0];
    if (expenses?.timing !== 'monthly') return month % 12 > 0 ? ZERO : exact(month === 0 ? first : later);
    return exact(later)
      .div(12)
      .plus(month === 0 ? larger(ZERO, exact(first).minus(later)) : 0);
  };
  const byPolicyYear = new Memory<{ perPolicy: Exact; leaving: Exact; surrender: Exact; paysOnLapse: boolean }>(200);
  const yearOf = (t: number) =>
    byPolicyYear.get(String(t), () => {
      const share = scale[t] ?? scale.at(-1) ?? 0;
      const surrender = assured.times(share);
      const rate =
        (policy.unscaledCashValue && basis.rules > 1) || (annuity && t >= annuity.from)
          ? ZERO
          : smaller(
              ONE,
              exact(margins.lapse ?? 0)
                .plus(1)
                .times(lapse[t] ?? lapse.at(-1) ?? 0),
            );
      const inflated = exact(expenses?.inflation ?? 0)
        .plus(1)
        .pow(t - clock.years);
      const perPolicy = inflated
        .times(loading)
        .times(policy.count)
        .times(10 ** policy.currency.decimals);
      return { perPolicy, leaving: ONE.minus(exp(ln(ONE.minus(rate)).div(12))), surrender, paysOnLapse: share > 0 };
    });

  /** The mean discount over a month, with interest level in it, and level again in what is left of the current one. */
  function atOnce(month: number, onlyTheRest: boolean): Exact {
    const mean = (first: Exact, fall: Exact): Exact =>
      fall.isZero() ? first : first.times(ONE.minus(exp(fall.neg()))).div(fall);
    const fall = logAt(month + 1).minus(logAt(month));
    if (month !== clock.months)
      return fall.isZero()
        ? discount(month)
        : discount(month)
            .minus(discount(month + 1))
            .div(fall);
    const rest = mean(ONE, logAt(month + 1));
    return onlyTheRest ? rest : part.times(mean(discount(month), fall.times(part))).plus(ONE.minus(part).times(rest));
  }

  /** From `gone` of the way through month `first`; from just before that month's flows if it is undefined. */
  function project(status: Survival | undefined, first: number, gone: Exact | undefined): Exact {
    let value = ZERO;
    let inForce = status ? ONE : ZERO;
    let vested = !status && annuity && first >= 12 * annuity.from ? ONE : ZERO;
    for (let month = first; month < months && !(inForce.isZero() && vested.isZero()); month++) {
      const [t, r] = [Math.floor(month / 12), month % 12];
      const { perPolicy, leaving, surrender, paysOnLapse } = yearOf(t);
      const costs = expenses?.[t === 0 ? 'first_year' : 'renewal'];
      const since = month === first ? gone : undefined;
      if (month > first && month === 12 * (annuity?.from ?? -1)) vested = inForce;
      const annuityAt = (at: number, late: boolean): Exact =>
        annuity?.late === late && t >= annuity.from && (at * annuity.m) % 12 === 0
          ? assured.div(annuity.m).times(t < annuity.certainUntil ? vested : inForce)
          : ZERO;
      if (!since) {
        let outgo = perPolicy
          .times(expenseDue('per_policy', month))
          .plus(expenseDue('of_sum_assured', month).times(assured).times(loading));
        if (month < paysUntil && (r * m) % 12 === 0)
          outgo = outgo.plus(premium.div(m).times(loading.times(costs?.of_premium ?? 0).minus(1)));
        value = value.plus(discount(month).times(outgo.times(inForce).plus(annuityAt(r, false))));
      }
      const q = (status?.q[t] ?? ONE).div(12);
      const deaths = inForce
        .times(q)
        .times(ONE.minus(since ?? 0))
        .div(ONE.minus(q.times((since ?? ZERO).plus(r))));
      const [death, refund] = [payments.onDeath(month), payments.refund('death', month)];
      if (!death.plus(refund).isZero()) {
        const paid = payments.claimPaid(month);
        const factor = paid === undefined ? atOnce(month, since !== undefined) : discount(paid);
        value = value.plus(
          deaths.times(factor).times(
            death
              .times(assured)
              .plus(refund.times(premium))
              .plus(perPolicy.times(expenses?.per_claim ?? 0)),
          ),
        );
      }
      inForce = inForce.minus(deaths);
      const ends = month + 1 === months;
      const lapses = ends || !(paysOnLapse || owesMore(month)) ? ZERO : inForce.times(leaving);
      const lump =
        r === 11 || ends
          ? payments
              .onSurvival(month + 1)
              .times(assured)
              .plus(ends ? payments.refund('maturity', month).times(premium) : 0)
          : ZERO;
      value = value.plus(
        discount(month + 1).times(
          lump
            .times(inForce)
            .plus(annuityAt(r + 1, true))
            .plus(lapses.times(surrender)),
        ),
      );
      inForce = inForce.minus(lapses);
    }
    return value;
  }
  const from = (first: number, gone?: Exact): Exact =>
    over(statuses, (status) => (first < 12 * status.q.length ? project(status, first, gone) : ZERO)).plus(
      project(undefined, first, gone),
    );
  const terminal = (t: number): Exact | undefined => (12 * t < months ? from(12 * t).div(discount(12 * t)) : undefined);
  return {
    terminal_reserve: terminal(clock.years),
    next_terminal_reserve: terminal(clock.years + 1),
    unfloored_reserve: from(clock.months, part),
  };
}
