import { monthName } from '../../calendar/dates.js';
import { monthsNamed } from '../../calendar/period.js';
import { InputError } from '../../errors.js';
import { Money, sumOf } from '../../money/money.js';
import { stepName } from '../triangle/warnings.js';
import type { ExpectedClaims, TriangleSettings } from './ibnr-schema.js';
import type { Months } from './line-claims.js';

// The actuary's choices name calendar periods, so they keep their meaning as the origins move on from close to close.

export const originName = ([first, last]: Months): string =>
  first === last ? monthName(last) : `${monthName(first)} to ${monthName(last)}`;

const named = (period: string): Months => monthsNamed(period) as Months;
const sharedMonths = (a: Months, b: Months): number => Math.max(0, Math.min(a[1], b[1]) - Math.max(a[0], b[0]) + 1);

export interface Choices {
  /** The reasons, by origin and by step. */
  readonly leftOut: readonly (string | undefined)[];
  readonly factors: ReadonlyMap<number, { readonly factor: number; readonly reason: string }>;
  readonly warnings: readonly string[];
}

export function choicesFor(settings: TriangleSettings, currency: string, origins: readonly Months[]): Choices {
  const applies = (choice: { currency?: string }): boolean => (choice.currency ?? currency) === currency;
  const leaving = settings.leave_out.filter(applies);
  const touches = (origin: Months, choice: { origin: string }): boolean =>
    sharedMonths(origin, named(choice.origin)) > 0;
  const factors = new Map<number, { factor: number; reason: string }>();
  for (const { development, factor, reason } of settings.factors.filter(applies)) {
    if (development >= origins.length)
      throw new InputError(
        `A factor is set for development ${stepName(development - 1)}, and there are ${origins.length} periods. Use tail for what comes after them.`,
      );
    if (factors.has(development - 1))
      throw new InputError(`Two factors are set for development ${development}. Keep one.`);
    factors.set(development - 1, { factor, reason });
  }
  return {
    leftOut: origins.map(
      (origin) => leaving.flatMap((choice) => (touches(origin, choice) ? choice.reason : [])).join('; ') || undefined,
    ),
    factors,
    warnings: leaving
      .filter((choice) => !origins.some((origin) => touches(origin, choice)))
      .map(({ origin }) => `leave_out names ${origin}, which is not in the triangle, so it has no effect.`),
  };
}

/** A period's amount is spread evenly over its months. Undefined unless every month of the origin has one. */
export function expectedFor(expected: ExpectedClaims | undefined, origin: Months): Money | undefined {
  if (typeof expected !== 'object') return expected === undefined ? undefined : new Money(expected);
  const parts: Money[] = [];
  for (let month = origin[0]; month <= origin[1]; month++) {
    const holding = Object.keys(expected).filter((period) => sharedMonths([month, month], named(period)) > 0);
    if (holding.length > 1)
      throw new InputError(`expected has both ${holding.join(' and ')}, which overlap. Keep one.`);
    if (holding.length === 0) return undefined;
    const [first, last] = named(holding[0]);
    parts.push(new Money(expected[holding[0]]).div(last - first + 1));
  }
  return sumOf(parts);
}
