import type { Assumptions } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Clock } from './clock.js';
import type { Setting } from './contract.js';
import { type Exact, exact, ONE, ZERO } from './exact.js';
import { kindOf, PlainBenefits, type Recomputed } from './plain-benefits.js';
import { expensesOf } from './plain-expenses.js';
import { PlainRates } from './plain-rates.js';
import { Projection } from './projection.js';
import { mortalityOf, type Statuses, statusesOf, yearsOf } from './survival.js';
import { Traditional } from './traditional.js';
import { sumAtRisk, UnitLinked } from './unit-fund.js';

function traditionalReserve(setting: Setting, statuses: Statuses): Recomputed {
  const { clock, payments } = setting;
  const contract = new Traditional(setting);
  const projection = new Projection(setting, contract);
  const projected = statuses.map(([sign, status]) => ({ sign, ...projection.on(status, 12 * clock.years) }));
  const total = (value: (each: (typeof projected)[number]) => Exact): Exact =>
    projected.reduce((sum, each) => sum.plus(value(each).times(each.sign)), ZERO);
  const before = (month: number): Exact =>
    total((each) => each.before(month).flows)
      .plus(projection.guaranteed(month))
      .div(projection.discounting.atStart(month));
  const next = 12 * clock.years + 12;
  return {
    terminal_reserve: before(12 * clock.years),
    next_terminal_reserve: next < payments.months ? before(next) : contract.lumpAfter(payments.months - 1),
    unfloored_reserve: total(({ now }) => now.flows).plus(projection.guaranteed(clock.months, true)),
    treaty: total(({ now }) => now.ceded),
  };
}

/** The fund has one status, since it cannot be last survivor cover. */
function unitLinkedReserve(setting: Setting, [[, status]]: Statuses): Recomputed {
  const { policy, clock, payments } = setting;
  const contract = new UnitLinked(setting);
  const projection = new Projection(setting, contract);
  const { now, before } = projection.on(status, clock.months + 1);
  const atNextAnniversary = (): Exact => {
    const month = Math.min(12 * clock.years + 12, payments.months);
    // A fund that cannot meet a month's charge has ended just before that month.
    if (contract.endsAt <= month && contract.endsAt < payments.months) return ZERO;
    const fund = contract.fundAfter(month - 1);
    if (month === payments.months) return fund.plus(contract.amountsIn(month - 1).onSurvival);
    return fund.plus(before(month).flows.div(projection.discounting.atStart(month)));
  };
  return {
    terminal_reserve: null,
    next_terminal_reserve: atNextAnniversary(),
    unfloored_reserve: now.flows.plus(String(policy.fundValue)),
    zeroised: now.greatest.plus(String(policy.fundValue)),
    treaty: now.ceded,
  };
}

/** A policy that has outlived its table holds what a death would be paid, or a year's annuity. A treaty counts for nothing. */
function beyondTheTable(setting: Setting): Recomputed {
  const { policy, payments } = setting;
  const { benefit } = policy.productBasis.product;
  const [assured, fund] = [policy.sumAssured, policy.fundValue].map((amount) => exact(String(amount)));
  const share = payments.annuity ? ONE : payments.onSurvival(payments.months);
  const atRisk =
    benefit === 'unit_linked' ? sumAtRisk(setting, fund) : assured.times(share).plus(String(policy.vestedBonus));
  return {
    terminal_reserve: benefit === 'unit_linked' ? null : undefined,
    unfloored_reserve: fund.plus(atRisk),
  };
}

export function grossPremiumReserve(policy: Policy, tables: Assumptions['tables'], clock: Clock): Recomputed {
  const { product, basis } = policy.productBasis;
  const rates = new PlainRates(policy, clock.years);
  // The margin makes q lighter where a death is paid nothing.
  const margin = exact(basis.margins?.mortality ?? 0).times(kindOf(policy).death === 'nothing' ? -1 : 1);
  const mortality = mortalityOf(policy, tables, rates, margin.plus(1));
  const statuses = statusesOf(policy, mortality, policy.months === 0, 0, true);
  const guaranteeEnds = 12 * (policy.deferment + (product.guaranteed_years ?? 0));
  const covered = statuses.length === 0 ? guaranteeEnds : policy.months || 12 * yearsOf(statuses);
  const payments = new PlainBenefits(policy, Math.max(covered, guaranteeEnds), rates);
  const setting = { policy, tables, clock, rates, payments, expenses: expensesOf(policy, rates, clock.years) };
  if (clock.months >= covered) return beyondTheTable(setting);
  return (product.benefit === 'unit_linked' ? unitLinkedReserve : traditionalReserve)(setting, statuses);
}
