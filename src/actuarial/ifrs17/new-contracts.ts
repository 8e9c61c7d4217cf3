import type { Choices, GroupPeriod, GroupState, MonthlyLoss, Steps } from './group.js';
import type { Margin } from './margin.js';
import { ratesOf, valuesAt, type WeightedCurve } from './rates.js';
import { fulfilment, netOutgo, sumBy } from './vector.js';

export interface NewContracts {
  readonly steps: Pick<Steps, Extract<keyof Steps, `new_${string}`>>;
  /** Each change to the CSM, from the month in which it was made. */
  readonly added: readonly { readonly month: number; readonly csm: number }[];
  readonly losses: readonly MonthlyLoss[];
  readonly locked: readonly WeightedCurve[];
}

/** Step 1 (38, 44(a)). In date order, the margin absorbs minus each tranche's PV + RA on its own curve. */
export function addNewContracts(
  margin: Margin,
  choices: Choices,
  opening: GroupState,
  { tranches, underlying }: GroupPeriod,
): NewContracts {
  const recognised = tranches
    .toSorted((a, b) => a.month - b.month)
    .map((tranche) => {
      const values = valuesAt(tranche.expected, ratesOf(tranche), tranche.month, choices);
      return { ...tranche, values, ...margin.absorb(-fulfilment(values)) };
    });
  const recovered = underlying.new_losses.map(({ month, loss }) => {
    const recovery = choices.recovery_share * loss;
    margin.recover(recovery);
    return { month, csm: recovery, loss: recovery };
  });
  const changes = [...recognised, ...recovered];

  // The locked-in curve stops changing when the cohort closes (28).
  const locking = recognised.filter(({ late }) => !late || opening.locked.length === 0);
  return {
    steps: {
      new_outflows: sumBy(recognised, ({ values }) => netOutgo(values) + values.premium),
      new_acquisition: sumBy(recognised, ({ values }) => values.acquisition),
      new_inflows: -sumBy(recognised, ({ values }) => values.premium),
      new_risk: sumBy(recognised, ({ values }) => values.risk),
      new_csm: sumBy(changes, ({ csm }) => csm),
      new_loss: sumBy(changes, ({ loss }) => loss),
    },
    added: changes,
    losses: recognised.flatMap(({ month, loss }) => (loss === 0 ? [] : { month, loss })),
    locked: [
      ...opening.locked,
      ...locking.map(({ month, curve, values }) => ({ month, curve, weight: Math.max(0, values.premium) })),
    ],
  };
}
