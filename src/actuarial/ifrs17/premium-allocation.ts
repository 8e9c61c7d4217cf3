import {
  amortised,
  type Balances,
  type Choices,
  type GroupPeriod,
  type GroupState,
  investmentComponents,
  NO_BALANCES,
  NO_STEPS,
  type RolledGroup,
  shareProvided,
} from './group.js';
import { closingRates, valuesAt } from './rates.js';
import { fulfilment, netOutgo, totalOf, totalsOf } from './vector.js';

/** The liability is U less unamortised acquisition. LC is any excess of PV + RA over it (55, 57–58). */
export function allocationBalances(
  choices: Choices,
  { month, curve, expected }: Pick<GroupPeriod, 'month' | 'curve' | 'expected'>,
  unearned: number,
  acquisition: number,
): Balances {
  const now = valuesAt(expected, closingRates(month, curve), month + 1, choices);
  const loss_component = Math.max(0, fulfilment(now) - (unearned - acquisition));
  return { ...NO_BALANCES, pv: netOutgo(now), risk: now.risk, loss_component, acquisition, unearned };
}

/** The premium allocation approach (53–59). It has no CSM and earns no interest (56), and its units are never discounted. */
export function rollAllocation(choices: Choices, opening: GroupState, period: GroupPeriod): RolledGroup {
  const { actual } = period;
  const before = opening.balances;
  const left = totalsOf(period.expected);
  const provided = totalOf(period.units);
  const f = shareProvided(provided, left.units);

  // Revenue is the period's share of all the premiums that are not yet earned (B126).
  const received = before.unearned + actual.premium - investmentComponents(opening, period);
  const premium_earned = f * (received + left.premium - left.investment);

  const unamortised = before.acquisition + actual.acquisition;
  const amortisation = choices.expense_acquisition
    ? unamortised
    : amortised(f, before, actual.acquisition, left.acquisition);

  const balances = allocationBalances(choices, period, received - premium_earned, unamortised - amortisation);
  return {
    steps: {
      ...NO_STEPS,
      loss_change: balances.loss_component - before.loss_component,
      units_provided: provided,
      units_left: left.units,
      amortisation,
      premium_earned,
    },
    balances,
    locked: [],
    new_losses: [],
    units_by_year: [],
  };
}
