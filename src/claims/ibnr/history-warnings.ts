import { monthName } from '../../calendar/dates.js';
import { fixed, withThousands } from '../../money/money.js';
import { type LineClaims, type Months, spanFrom } from './line-claims.js';

/** A smaller share of the claims is passed over. */
const MATERIAL = 0.01;

/** Signs that the register, or the length of the triangle, does not show how claims are really reported. */
export function historyWarnings(claims: LineClaims, origins: readonly Months[], tail: number): string[] {
  const [[first], [latest, end]] = [origins[0], origins[origins.length - 1]];
  const spanOf = (month: number): number => spanFrom(origins[0], month);
  const within = claims.cells.filter(({ incurred }) => incurred >= first);
  if (within.length === 0) return [];
  const warnings: string[] = [];

  const begins = claims.cells.reduce((month, { reported }) => Math.min(month, reported), end);
  const unseen = new Set(within.map(({ incurred }) => spanOf(incurred)).filter((span) => span < spanOf(begins)));
  if (unseen.size > 1) {
    warnings.push(
      `No claim was reported before ${monthName(begins)}, though some were incurred well before. If the register leaves out earlier or settled claims, the factors are too high: give it whole.`,
    );
  }
  if (!claims.cells.some(({ reported }) => reported >= latest))
    warnings.push(
      `No claim was reported from ${monthName(latest)} on. If the register is not up to date, the IBNR is too low.`,
    );

  const late = claims.total(
    ({ incurred, reported }) => reported >= first && spanOf(reported) - spanOf(incurred) >= origins.length,
  );
  if (tail === 1 && late.gt(claims.total(({ reported }) => reported >= first).times(MATERIAL))) {
    warnings.push(
      `Claims of ${withThousands(fixed(late, claims.decimals))} were reported later than the triangle is long, and the IBNR holds nothing for such claims. Raise periods, or set a tail.`,
    );
  }
  return warnings;
}
