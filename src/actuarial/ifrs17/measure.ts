import { type GroupResults, resultsOf } from './disclosures.js';
import { rollGeneral, unitsByYear } from './general-model.js';
import {
  type Balances,
  type Choices,
  emptyGroup,
  type GroupPeriod,
  type GroupState,
  INCURRED_BALANCES,
  INCURRED_CHANGES,
  type MonthlyLoss,
  NO_STEPS,
  type RolledGroup,
  type Tranche,
} from './group.js';
import { allocationBalances, rollAllocation } from './premium-allocation.js';
import { closingRates, type DatedCurve, ratesOf, valuesAt } from './rates.js';
import { byName, CASH_TYPES, dueBy, fulfilment, joined, netOutgo, type Vector } from './vector.js';

/** A group's measurement from one opening state. It holds all that the next close needs. */
export interface Measurement {
  readonly opening: GroupState;
  readonly period: GroupPeriod;
  readonly closing: Pick<GroupState, 'balances' | 'locked'>;
}

export interface MeasuredGroup extends Measurement {
  readonly results: GroupResults;
  readonly new_losses: readonly MonthlyLoss[];
}

function measured(choices: Choices, opening: GroupState, period: GroupPeriod, rolled: RolledGroup): MeasuredGroup {
  const { balances, locked, new_losses } = rolled;
  const results = resultsOf(choices.model, opening, period, rolled);
  return { opening, period, closing: { balances, locked }, results, new_losses };
}

/** One group over one period. */
export function measureGroup(choices: Choices, opening: GroupState, period: GroupPeriod): MeasuredGroup {
  const roll = choices.model === 'paa' ? rollAllocation : rollGeneral;
  return measured(choices, opening, period, roll(choices, opening, period));
}

export function closingState({ period, closing }: Measurement): GroupState {
  const incurred = byName(INCURRED_BALANCES, (name) => period.incurred[name]);
  return { month: period.month, ...closing, incurred, expected: period.expected };
}

/** What the last close and the new contracts since expect of a period. Its units are those provided, unless supplied. */
export function dueIn(expected: Vector, tranches: readonly Pick<Tranche, 'expected'>[], month: number): Vector {
  return joined([expected, ...tranches.map((tranche) => tranche.expected)].map((vector) => dueBy(vector, month)));
}

/** Under `year_to_date`, a close that follows another of its year measures both as one period (B137). */
export const continuesYear = ({ interim }: Pick<Choices, 'interim'>, lastClose: number): boolean =>
  interim === 'year_to_date' && lastClose % 12 !== 11;

/** Two periods in a row as one: flows are added, and balances and expectations are the later one's. */
function bothPeriods(first: GroupPeriod, second: GroupPeriod): GroupPeriod {
  return {
    ...second,
    tranches: [...first.tranches, ...second.tranches],
    actual: byName(CASH_TYPES, (type) => first.actual[type] + second.actual[type]),
    units: [...first.units, ...second.units],
    incurred: {
      ...second.incurred,
      ...byName(INCURRED_CHANGES, (name) => first.incurred[name] + second.incurred[name]),
    },
    underlying: {
      ...second.underlying,
      return: first.underlying.return + second.underlying.return,
      loss: first.underlying.loss + second.underlying.loss,
    },
  };
}

/** Where a close measures from, and the period from there. `since` is what happened after the close of `lastClose`. */
export function spanOf(
  choices: Choices,
  last: Measurement | undefined,
  lastClose: number,
  since: GroupPeriod,
): Pick<Measurement, 'opening' | 'period'> {
  const continues = continuesYear(choices, lastClose);
  if (!last) return { opening: emptyGroup(continues ? lastClose - (lastClose % 12) - 1 : lastClose), period: since };
  if (continues) return { opening: last.opening, period: bothPeriods(last.period, since) };
  return { opening: closingState(last), period: since };
}

export type Supplied = Pick<Balances, 'csm' | 'loss_component' | 'acquisition' | 'unearned'>;

/** A group at transition (C3–C24). PV, RA and accumulated OCI are calculated, and nothing moves. */
export function measureAtTransition(
  choices: Choices,
  supplied: Supplied,
  lockedIn: DatedCurve,
  period: GroupPeriod,
): MeasuredGroup {
  const { month, expected } = period;
  const current = closingRates(month, period.curve);
  const g = choices.model === 'vfa' ? current : ratesOf(lockedIn);
  const [now, locked] = [current, g].map((rates) => valuesAt(expected, rates, month + 1, choices));
  const oci = choices.oci ? fulfilment(now) - fulfilment(locked) : 0;
  const balances =
    choices.model === 'paa'
      ? allocationBalances(choices, period, supplied.unearned, supplied.acquisition)
      : { ...supplied, pv: netOutgo(now), risk: now.risk, oci };
  const closing = { balances, locked: [{ ...lockedIn, weight: 1 }] };
  const opening = { ...closingState({ opening: emptyGroup(month), period, closing }), expected: {} };
  const units_by_year = unitsByYear(expected, g, month + 1, choices);
  return measured(choices, opening, period, { ...closing, steps: NO_STEPS, new_losses: [], units_by_year });
}
