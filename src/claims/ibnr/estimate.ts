import {
  bornhuetterFerguson,
  chainLadder,
  type Development,
  develop,
  sum,
} from '../../actuarial/triangles/chain-ladder.js';
import { mack } from '../../actuarial/triangles/mack.js';
import { marginAt } from '../../actuarial/triangles/margin.js';
import { monthName } from '../../calendar/dates.js';
import { InputError } from '../../errors.js';
import { minorToText } from '../../money/minor-units.js';
import { fixed, Money, percent } from '../../money/money.js';
import type { IbnrEstimate } from '../claims-summary.js';
import { emptyOriginWarnings, factorWarnings } from '../triangle/warnings.js';
import { choicesFor, expectedFor, originName } from './choices.js';
import { historyWarnings } from './history-warnings.js';
import { GRAIN_MONTHS, type IbnrSettings, type TriangleSettings } from './ibnr-schema.js';
import { type LineClaims, type Months, spansTo } from './line-claims.js';

export interface Estimated {
  readonly estimate: IbnrEstimate;
  /** The months of each part of the IBNR, and that part. */
  readonly parts: readonly { readonly months: Months; readonly ibnr: number }[];
  readonly warnings: readonly string[];
}

/** The reinsurer has the same share of the IBNR and its margin as of the claims that they rest on. */
function withCeded(claims: LineClaims, since: number, ibnr: string, margin: string): Omit<IbnrEstimate, 'method'> {
  const { key, decimals } = claims;
  const [reported, ceded] = (['amount', 'ceded'] as const).map((measure) =>
    claims.total(({ incurred }) => incurred >= since, measure),
  );
  const cededOf = (amount: string): string =>
    fixed(reported.isZero() ? 0 : ceded.times(amount).div(reported), decimals);
  return {
    ...key,
    reported: fixed(reported, decimals),
    ceded_reported: fixed(ceded, decimals),
    ibnr,
    ceded_ibnr: cededOf(ibnr),
    margin,
    ceded_margin: cededOf(margin),
  };
}

function byShare(claims: LineClaims, share: number, lastMonth: number): Estimated {
  const [year] = spansTo(lastMonth, 12, 1);
  const ibnr = fixed(claims.total(({ incurred }) => incurred >= year[0]).times(share), claims.decimals);
  return {
    estimate: { ...withCeded(claims, year[0], ibnr, fixed(0, claims.decimals)), method: 'share_of_claims', share },
    parts: [{ months: year, ibnr: Number(ibnr) }],
    warnings: [],
  };
}

/** An origin that has nothing more to come needs none. */
function expectedClaims(
  claims: LineClaims,
  { expected }: Extract<IbnrSettings, { method: 'bornhuetter_ferguson' }>,
  origins: readonly Months[],
  { toUltimate }: Development,
  usualCurrency: string | undefined,
): string[] {
  const { currency } = claims.key;
  const stated = expected[currency] ?? (currency === (usualCurrency ?? currency) ? expected[''] : undefined);
  return origins.map((origin, at) => {
    const amount = expectedFor(stated, origin);
    if (amount || toUltimate[at] === 1) return fixed(amount ?? 0, claims.decimals);
    throw new InputError(
      stated === undefined
        ? `expected has no amounts in ${currency}. Give them by currency, as in expected: { IDR: 900000000, USD: 20000 }.`
        : `expected has no amount for ${originName(origin)}, or for a part of it. Add one.`,
    );
  });
}

function byTriangle(
  claims: LineClaims,
  settings: TriangleSettings,
  lastMonth: number,
  usualCurrency?: string,
): Estimated {
  const { method, grain, periods, tail, confidence } = settings;
  const money = (amount: number): string => fixed(amount, claims.decimals);
  const origins = spansTo(lastMonth, GRAIN_MONTHS[grain], periods);
  const amounts = claims.triangle(origins).map((row) => row.map((amount) => minorToText(amount, claims.decimals)));
  const triangle = amounts.map((row) => row.map(Number));
  const choices = choicesFor(settings, claims.key.currency, origins);
  const development = develop(triangle, {
    leftOut: choices.leftOut.flatMap((reason, origin) => (reason ? origin : [])),
    factors: new Map([...choices.factors].map(([j, { factor }]) => [j, factor])),
    tail,
  });
  const expected =
    settings.method === 'bornhuetter_ferguson'
      ? expectedClaims(claims, settings, origins, development, usualCurrency)
      : undefined;
  const byOrigin = expected ? bornhuetterFerguson(development, expected.map(Number)) : chainLadder(development);
  const errors = mack(triangle, development);
  const ibnr = sum(byOrigin);
  const margin = confidence === undefined ? 0 : marginAt(confidence, ibnr, errors.total);
  const worked = {
    grain,
    origins: origins.map(([first, last], at) => ({
      from: monthName(first),
      to: monthName(last),
      amounts: amounts[at],
      left_out: choices.leftOut[at],
      expected: expected?.[at],
      ibnr: money(byOrigin[at]),
      standard_error: money(errors.byOrigin[at]),
    })),
    factors: development.steps.map(({ weighted, factor }, j) => ({
      weighted,
      factor,
      reason: choices.factors.get(j)?.reason,
    })),
    tail,
    standard_error: money(errors.total),
    confidence,
  };
  const isSkewed = confidence !== undefined && ibnr > 0 && errors.total > 0 && margin === 0;
  return {
    estimate: { ...withCeded(claims, origins[0][0], money(ibnr), money(margin)), method, triangle: worked },
    parts: origins.map((months, at) => ({ months, ibnr: byOrigin[at] })),
    warnings: [
      ...choices.warnings,
      ...historyWarnings(claims, origins, tail),
      ...factorWarnings(development),
      ...(expected ? [] : emptyOriginWarnings(development, origins.map(originName))),
      ...(ibnr < 0 ? ['The IBNR is below zero, because a factor is set below 1.'] : []),
      ...(isSkewed
        ? [
            `The standard error is ${percent(new Money(errors.total).div(ibnr))} of the IBNR, so the quantile at ${percent(confidence)} is below the mean, and the margin is 0.`,
          ]
        : []),
    ],
  };
}

/** `lastMonth` is that of the valuation date. `usualCurrency` is the configuration's. */
export function estimateIbnr(
  claims: LineClaims,
  settings: Exclude<IbnrSettings, { method: 'none' }>,
  lastMonth: number,
  usualCurrency: string | undefined,
): Estimated {
  return settings.method === 'share_of_claims'
    ? byShare(claims, settings.share, lastMonth)
    : byTriangle(claims, settings, lastMonth, usualCurrency);
}
