import { TOTAL_KEYS } from '../basis/reserve-kinds.js';
import { type Decimals, decimalsOf, type Money, sumOf } from '../money/money.js';
import type { ProductKey } from '../valuation/movement/lines.js';
import { productId, productsIn } from '../valuation/summary/grouped-by.js';
import type { ReserveGroup } from '../valuation/summary/summary.js';
import type { Adequacy } from '../valuation/summary/totals.js';
import { addsToPolicies } from '../valuation/technical/technical-lines.js';
import type { Manifest } from './manifest.js';

export interface AmountChange extends ProductKey {
  readonly before: string;
  readonly after: string;
  readonly change: string;
}

export interface ProductChange extends AmountChange {
  readonly policies_before: number;
  readonly policies_after: number;
}

/** Whether each run has IFRS 17: `measured`, `missing` or `off`. A figure or a group is named in place of a product. */
export interface Ifrs17Changes extends Readonly<Record<'before' | 'after', string>> {
  readonly totals: readonly AmountChange[];
  readonly csm: readonly AmountChange[];
}

type Sides<Line> = readonly (readonly Line[])[];

const totalOf = <Line extends ProductKey>(
  lines: readonly Line[],
  key: ProductKey,
  amountOf: (line: Line) => string | number,
): Money => sumOf(lines.filter((line) => productId(line) === productId(key)).map(amountOf));

/** One amount of each product that either side has. */
export function changesIn<Line extends ProductKey>(
  sides: Sides<Line>,
  amountOf: (line: Line) => string,
  decimals: Decimals,
): AmountChange[] {
  return productsIn(sides.flat()).map((key) => {
    const { currency, product } = key;
    const [was, is] = sides.map((lines) => totalOf(lines, key, amountOf));
    const places = Math.max(decimalsOf(decimals, currency), was.dp());
    return {
      currency,
      product,
      before: was.toFixed(places),
      after: is.toFixed(places),
      change: is.minus(was).toFixed(places),
    };
  });
}

export function reserveChanges(
  sides: Sides<ProductKey & Pick<ReserveGroup, 'policies' | 'reserve'>>,
  decimals: Decimals,
): ProductChange[] {
  return changesIn(sides, (group) => group.reserve, decimals).map(({ currency, product, ...amounts }) => {
    const [policies_before, policies_after] = sides.map((groups) =>
      totalOf(groups, { currency, product }, (group) => group.policies).toNumber(),
    );
    return { currency, product, policies_before, policies_after, ...amounts };
  });
}

/** Empty if neither side has reinsurance. */
export function netChanges(sides: Sides<ReserveGroup>, decimals: Decimals): AmountChange[] {
  const reinsured = sides.some((groups) => groups.some((group) => group.net_reserve !== undefined));
  return reinsured ? changesIn(sides, (group) => group.net_reserve ?? group.reserve, decimals) : [];
}

export function shortfallChanges(sides: Sides<Adequacy>, decimals: Decimals): AmountChange[] {
  return changesIn(sides, (line) => line.shortfall, decimals);
}

/** Undefined if neither side has more than its policies' reserves. A run of an earlier release has those alone. */
export function technicalChanges(sides: readonly Manifest[], decimals: Decimals): AmountChange[] | undefined {
  if (!sides.some(({ technical_reserves = {} }) => addsToPolicies(technical_reserves))) return undefined;
  const kinds = [...TOTAL_KEYS, 'total'] as const;
  return kinds.flatMap((kind) => {
    const lines = sides.map(({ technical_reserves, totals }) =>
      Object.keys(technical_reserves ?? totals).map((currency) => {
        const ofPolicies = kind === 'policy_reserve' || kind === 'total' ? totals[currency]?.reserve : '0';
        return { currency, product: kind, amount: technical_reserves?.[currency][kind] ?? ofPolicies };
      }),
    );
    return changesIn(lines, ({ amount }) => amount, decimals).filter(
      ({ before, after }) => Number(before) || Number(after),
    );
  });
}

/** The totals, then each group whose CSM differs. Undefined if neither side has IFRS 17. */
export function ifrs17Changes(sides: readonly Manifest[], decimals: Decimals): Ifrs17Changes | undefined {
  if (!sides.some(({ ifrs17 }) => ifrs17)) return undefined;
  const [before, after] = sides.map(({ ifrs17 }) => ifrs17?.status ?? 'off');
  const measured = sides.flatMap(({ ifrs17 }) => (ifrs17?.status === 'measured' ? ifrs17 : []));
  if (measured.length < 2) return { before, after, totals: [], csm: [] };
  const totals = Object.keys(Object.values(measured[1].totals)[0] ?? {}).flatMap((name) => {
    const lines = measured.map((own) =>
      Object.entries(own.totals).map(([currency, all]) => ({ currency, product: name, amount: all[name as 'csm'] })),
    );
    return changesIn(lines, ({ amount }) => amount, decimals);
  });
  const groups = measured.map((own) =>
    Object.entries(own.groups).map(([name, { currency, closing }]) => ({
      currency,
      product: name,
      amount: closing.csm,
    })),
  );
  const csm = changesIn(groups, ({ amount }) => amount, decimals).filter(({ change }) => Number(change) !== 0);
  return { before, after, totals: totals.sort((a, b) => a.currency.localeCompare(b.currency)), csm };
}
