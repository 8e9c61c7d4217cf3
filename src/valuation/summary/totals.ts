import { type Assumptions, named } from '../../basis/assumptions.js';
import { RunFailure } from '../../errors.js';
import { type Decimals, decimalsOf, Money, sumOf } from '../../money/money.js';
import { type Extra, TOTALS_ONLY } from '../policy-columns.js';
import { groupedBy, productId } from './grouped-by.js';
import type { ReserveGroup, Summary } from './summary.js';

export interface Counts {
  readonly read: number;
  readonly valued: number;
  readonly excluded: number;
  readonly rejected: number;
}

export interface CurrencyTotal extends Partial<Record<Extra, string>> {
  readonly policies: number;
  readonly sum_assured: string;
  readonly reserve: string;
  /** What `floor: product` adds to the policies' reserves. It is part of `reserve`. */
  readonly floor_adjustment?: string;
}

export function countsOf(summary: Summary): Counts {
  const [read, excluded, rejected] = ['read', 'excluded', 'rejected'].map((outcome) =>
    summary.rows.reduce((count, group) => count + (group.outcome === outcome ? group.rows : 0), 0),
  );
  const valued = summary.reserves.reduce((count, group) => count + group.policies, 0);
  if (read !== valued + excluded + rejected) {
    throw new RunFailure(`${read} rows were read, but ${valued + excluded + rejected} are accounted for.`);
  }
  return { read, valued, excluded, rejected };
}

export function totalsOf({ reserves, extras }: Summary, decimals: Decimals): Record<string, CurrencyTotal> {
  const totals = groupedBy(reserves, (group) => group.currency).map((groups) => {
    const { currency } = groups[0];
    const measures = ['sum_assured', 'reserve', ...extras.filter((extra) => !TOTALS_ONLY.includes(extra))] as const;
    const total = (own: readonly ReserveGroup[], measure: (typeof measures)[number]): string =>
      sumOf(own.map((group) => group[measure] ?? 0)).toFixed(
        measure === 'policy_count' ? undefined : decimalsOf(decimals, currency),
      );
    const adjustments = groups.filter((group) => group.adjustment);
    return [
      currency,
      {
        policies: groups.reduce((count, group) => count + group.policies, 0),
        ...Object.fromEntries(measures.map((measure) => [measure, total(groups, measure)])),
        ...(adjustments.length > 0 && { floor_adjustment: total(adjustments, 'reserve') }),
      },
    ];
  });
  return Object.fromEntries(totals);
}

export interface Adequacy {
  readonly currency: string;
  readonly product: string;
  readonly reserve: string;
  /** On a mean basis: the premiums not yet due that the reserve includes, and that the test takes off it. */
  readonly deferred_premium?: string;
  readonly gross_premium_reserve: string;
  readonly shortfall: string;
}

/** A product's policies on tested bases, taken together: profits on some offset losses on others. */
export function adequacyOf({ reserves, extras }: Summary, { bases, decimals }: Assumptions): Adequacy[] {
  const tested = reserves.filter(({ basis }) => named(bases, basis).adequacy_test !== undefined);
  return groupedBy(tested, productId).map((groups) => {
    const { currency, product } = groups[0];
    const [held, deferred, needed] = (['reserve', 'tested_deferred_premium', 'adequacy_reserve'] as const).map(
      (measure) => sumOf(groups.map((group) => group[measure] ?? 0)),
    );
    const text = (amount: Money): string => amount.toFixed(decimalsOf(decimals, currency));
    return {
      currency,
      product,
      reserve: text(held),
      ...(extras.includes('tested_deferred_premium') && { deferred_premium: text(deferred) }),
      gross_premium_reserve: text(needed),
      shortfall: text(Money.max(0, needed.minus(held.minus(deferred)))),
    };
  });
}
