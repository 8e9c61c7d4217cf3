import { chainLadder, develop, sum } from '../../actuarial/triangles/chain-ladder.js';
import { mack } from '../../actuarial/triangles/mack.js';
import { marginAt } from '../../actuarial/triangles/margin.js';
import { fixed } from '../../money/money.js';
import type { Shaped } from './shape.js';
import { emptyOriginWarnings, factorWarnings } from './warnings.js';

type Amounts = Readonly<Record<'latest' | 'ultimate' | 'reserve' | 'standard_error', string>>;

/** The chain ladder on a triangle alone. Amounts have two decimals. */
export interface TriangleReserve extends Amounts {
  readonly factors: readonly number[];
  readonly tail: number;
  readonly origins: readonly (Amounts & { readonly origin: string; readonly to_ultimate: number })[];
  readonly confidence?: number;
  readonly margin?: string;
  readonly warnings: readonly string[];
}

function amountsOf(latest: number, reserve: number, standardError: number): Amounts {
  return {
    latest: fixed(latest, 2),
    ultimate: fixed(latest + reserve, 2),
    reserve: fixed(reserve, 2),
    standard_error: fixed(standardError, 2),
  };
}

export function triangleReserve(
  { origins, triangle, warnings }: Shaped,
  { tail, confidence }: { tail?: number; confidence?: number } = {},
): TriangleReserve {
  const development = develop(triangle, { tail });
  const { latest, toUltimate, steps } = development;
  const reserves = chainLadder(development);
  const errors = mack(triangle, development);
  const isWhole = development.tail === 1 && triangle.every((row) => row.length > steps.length);
  return {
    ...amountsOf(sum(latest), sum(reserves), errors.total),
    confidence,
    margin: confidence === undefined ? undefined : fixed(marginAt(confidence, sum(reserves), errors.total), 2),
    factors: steps.map(({ factor }) => factor),
    tail: development.tail,
    origins: origins.map((origin, at) => ({
      origin,
      to_ultimate: toUltimate[at],
      ...amountsOf(latest[at], reserves[at], errors.byOrigin[at]),
    })),
    warnings: [
      ...warnings,
      ...factorWarnings(development),
      ...emptyOriginWarnings(development, origins),
      ...(isWhole ? ['Every origin has reached the last development, so there is nothing to project.'] : []),
      ...(sum(reserves) < 0 ? ['The reserve is below zero, because the amounts fall as they develop.'] : []),
    ],
  };
}
