import { develop, sum } from '../../actuarial/triangles/chain-ladder.js';
import { toMoney } from '../../money/minor-units.js';
import { fixed, Money, sumOf } from '../../money/money.js';
import type { ClaimsRunOff, ClaimsSummary, LineKey } from '../claims-summary.js';
import type { ProductClaims } from '../register/claim-totals.js';
import type { Estimated } from './estimate.js';
import { type LineClaims, lineId, type Months, spansTo } from './line-claims.js';

/** The opening run's claims, and the month of its valuation date. */
export interface EarlierClaims {
  readonly month: number;
  readonly summary: ClaimsSummary;
}

const PATTERN_MONTHS = 60;

/** Each month of an origin has a part of its IBNR by how much of such a month is still unreported, at a monthly grain. */
function shareUpTo(claims: LineClaims, [first, last]: Months, until: number, lastMonth: number): number {
  if (until >= last || until < first) return Number(until >= last);
  const { toUltimate } = develop(claims.triangle(spansTo(lastMonth, 1, PATTERN_MONTHS)).map((row) => row.map(Number)));
  const unreported = Array.from(
    { length: last - first + 1 },
    (_, at) => 1 - 1 / (toUltimate.at(first + at - lastMonth - 1) ?? 1),
  );
  return sum(unreported) > 0 ? sum(unreported.slice(0, until - first + 1)) / sum(unreported) : 0;
}

/** surplus = what was held − what has been paid or reported since − what is still held, for the claims incurred by then. */
export function runOffOf(
  claims: LineClaims,
  estimated: Estimated | undefined,
  earlier: EarlierClaims,
  lastMonth: number,
): ClaimsRunOff {
  const { key, decimals, products } = claims;
  const own = <Line extends LineKey>(lines: readonly Line[]): Line[] =>
    lines.filter((line) => lineId(line) === lineId(key));
  const now = (measure: keyof Pick<ProductClaims, 'paidOnHeld' | 'stillOutstanding'>): Money =>
    sumOf(products.map((product) => toMoney(product[measure].value, decimals)));
  const held = own(earlier.summary.outstanding);
  const stillIbnr = sum(
    (estimated?.parts ?? []).map(({ months, ibnr }) => ibnr * shareUpTo(claims, months, earlier.month, lastMonth)),
  );
  const then = {
    outstanding_then: sumOf(held.map(({ outstanding }) => outstanding)),
    ibnr_then: sumOf(own(earlier.summary.ibnr).map(({ ibnr }) => ibnr)),
  };
  const since = {
    paid_since: now('paidOnHeld').minus(sumOf(held.map(({ paid }) => paid))),
    still_outstanding: now('stillOutstanding'),
    reported_since: claims.total(({ incurred, reported }) => incurred <= earlier.month && reported > earlier.month),
    still_ibnr: new Money(stillIbnr).toDecimalPlaces(decimals),
  };
  const surplus = sumOf(Object.values(then)).minus(sumOf(Object.values(since)));
  const amounts = Object.entries({ ...then, ...since, surplus }).map(([name, amount]) => [
    name,
    fixed(amount, decimals),
  ]);
  return { ...key, ...Object.fromEntries(amounts) };
}
