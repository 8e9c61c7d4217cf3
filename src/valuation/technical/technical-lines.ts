import { isUnitLinked } from '../../actuarial/products/index.js';
import { type Assumptions, LINES, named } from '../../basis/assumptions.js';
import {
  KIND_NAMES,
  kindOn,
  RESERVE_KINDS,
  type ReserveKey,
  type ReserveKind,
  TOTAL_KEYS,
} from '../../basis/reserve-kinds.js';
import type { ClaimsSummary } from '../../claims/claims-summary.js';
import { type Decimals, decimalsOf, fixed, Money, sumOf } from '../../money/money.js';
import { groupedBy } from '../summary/grouped-by.js';
import type { ReserveGroup, Summary } from '../summary/summary.js';

/** One kind of reserve, of one product; or of a line, if it is IBNR or its margin; or one adjustment. */
export interface TechnicalLine extends ReserveKey {
  readonly currency: string;
  readonly product?: string;
  readonly reason?: string;
  /** Of unit funds whose product guarantees a maturity value. */
  readonly guaranteed?: true;
  readonly gross: string;
  readonly ceded: string;
}

export interface EarlierReserves {
  readonly valuation_date: string;
  readonly lines: readonly TechnicalLine[];
}

/** `technical_reserves` in summary.json. */
export interface TechnicalReserves {
  readonly lines: readonly TechnicalLine[];
  /** As the opening run and the last year-end's run reported them. */
  readonly previous?: EarlierReserves;
  readonly year_end?: EarlierReserves;
}

/** One currency of the manifest's `technical_reserves`. The kinds and `total` are gross. */
export type TechnicalTotals = Readonly<Record<(typeof RESERVE_KINDS)[ReserveKind] | 'total' | 'ceded' | 'net', string>>;

/** The policies' reserves by kind, and their unexpired risk: unearned premium × max(0, claims + expenses − 1). */
export function policyLines(
  reserves: readonly ReserveGroup[],
  { products, bases, decimals }: Assumptions,
): TechnicalLine[] {
  const parts = reserves.flatMap((group) => {
    const [product, basis] = [named(products, group.product), named(bases, group.basis)];
    const key = { currency: group.currency, line: product.line, product: product.name };
    const [fund, cededFund] = [group.unit_reserve, group.ceded_unit_reserve].map((amount) => new Money(amount ?? 0));
    const gross = new Money(group.reserve).minus(fund);
    const ceded = new Money(group.ceded_reserve ?? 0).minus(cededFund);
    const risk = basis.unexpired_risk;
    const shortfall = risk && Money.max(0, sumOf([risk.claims_ratio, risk.expense_ratio, -1]));
    const guaranteed = product.maturity_guarantee ? (true as const) : undefined;
    return [
      { ...key, kind: kindOn(basis), gross, ceded },
      ...(isUnitLinked(product)
        ? [{ ...key, kind: 'unit_funds' as const, guaranteed, gross: fund, ceded: cededFund }]
        : []),
      ...(shortfall
        ? [{ ...key, kind: 'unexpired_risk' as const, gross: gross.times(shortfall), ceded: ceded.times(shortfall) }]
        : []),
    ];
  });
  return groupedBy(parts, ({ currency, kind, product }) => `${currency} ${kind} ${product}`).map((own) => {
    const total = (side: 'gross' | 'ceded'): string =>
      fixed(sumOf(own.map((part) => part[side])), decimalsOf(decimals, own[0].currency));
    return { ...own[0], gross: total('gross'), ceded: total('ceded') };
  });
}

export function claimLines({ outstanding, ibnr }: ClaimsSummary): TechnicalLine[] {
  return [
    ...outstanding.map(
      ({ currency, line, product, outstanding: gross, ceded }): TechnicalLine => ({
        currency,
        line,
        product,
        kind: 'outstanding_claims',
        gross,
        ceded,
      }),
    ),
    ...ibnr.flatMap(({ currency, line, ...own }): TechnicalLine[] => [
      { currency, line, kind: 'ibnr', gross: own.ibnr, ceded: own.ceded_ibnr },
      ...(own.triangle?.confidence
        ? [{ currency, line, kind: 'claims_margin' as const, gross: own.margin, ceded: own.ceded_margin }]
        : []),
    ]),
  ];
}

/** By currency, kind and line. Lines that are alike in those keep their order. */
export function inOrder<Line extends ReserveKey & { readonly currency: string }>(lines: readonly Line[]): Line[] {
  const place = ({ currency, kind, line }: Line): string =>
    `${currency}${KIND_NAMES.indexOf(kind)}${line ? LINES.indexOf(line) : 'none'}`;
  return lines.toSorted((a, b) => Number(place(a) > place(b)) - Number(place(a) < place(b)));
}

export function technicalTotals(lines: readonly TechnicalLine[], decimals: Decimals): Record<string, TechnicalTotals> {
  const totals = groupedBy(lines, ({ currency }) => currency).map((own) => {
    const { currency } = own[0];
    const [total, ceded] = (['gross', 'ceded'] as const).map((side) => sumOf(own.map((line) => line[side])));
    const kinds = TOTAL_KEYS.map(
      (key) => [key, sumOf(own.flatMap(({ kind, gross }) => (RESERVE_KINDS[kind] === key ? gross : [])))] as const,
    );
    const amounts = [...kinds, ...Object.entries({ total, ceded, net: total.minus(ceded) })];
    return [
      currency,
      Object.fromEntries(amounts.map(([key, amount]) => [key, fixed(amount, decimalsOf(decimals, currency))])),
    ];
  });
  return Object.fromEntries(totals);
}

export const addsToPolicies = (totals: Readonly<Record<string, TechnicalTotals>>): boolean =>
  Object.values(totals).some(({ total, policy_reserve }) => total !== policy_reserve);

export const isOfPolicies = ({ kind }: ReserveKey): boolean => RESERVE_KINDS[kind] === 'policy_reserve';

/** Otherwise the technical reserves only repeat the policies' totals. */
export function hasOtherReserves({ technical_reserves: own, claims, journal }: Summary): boolean {
  const lines = [...(own?.lines ?? []), ...(own?.previous?.lines ?? [])];
  return claims !== undefined || journal !== undefined || !lines.every(isOfPolicies);
}
