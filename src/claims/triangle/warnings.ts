import type { Development } from '../../actuarial/triangles/chain-ladder.js';
import { ratiosOf } from '../../actuarial/triangles/mack.js';
import { listed } from '../../basis/tables/reading.js';

const MOST_NAMED = 6;

export const someOf = (names: readonly string[]): string => listed(names, MOST_NAMED);

/** Developments are counted from 1. */
export const stepName = (j: number): string => `${j + 1} to ${j + 2}`;

/** Where the arithmetic gives a figure that the triangle does not support. */
export function factorWarnings({ steps }: Development): string[] {
  const empty = steps.flatMap(({ beneath, factor }, j) => (beneath === 0 && factor === 1 ? stepName(j) : []));
  return [
    ...(empty.length > 0 ? [`Nothing is beneath the factor from development ${someOf(empty)}, so it is 1.`] : []),
    ...(steps.every((step) => ratiosOf(step).length < 2)
      ? ['No factor rests on two origins, so the standard error cannot be estimated, and is shown as 0.']
      : []),
  ];
}

/** The chain ladder multiplies what there is. */
export function emptyOriginWarnings({ latest, toUltimate }: Development, origins: readonly string[]): string[] {
  const empty = origins.filter((_, origin) => latest[origin] === 0 && toUltimate[origin] > 1);
  return empty.length > 0
    ? [`The chain ladder holds nothing for ${someOf(empty)}, which has no claims so far. Bornhuetter-Ferguson would.`]
    : [];
}
