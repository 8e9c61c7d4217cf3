import type { ProductKey } from '../movement/lines.js';

export function groupsByKey<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

/** Keeps the order in which the keys first appear. */
export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  return [...groupsByKey(items, keyOf).values()];
}

export const productId = ({ currency, product }: ProductKey): string => currency + product;

/** Each product that has a line, once, by currency and then by name. */
export function productsIn(lines: readonly ProductKey[]): ProductKey[] {
  return groupedBy(lines, productId)
    .map(([first]) => first)
    .sort((a, b) => (productId(a) < productId(b) ? -1 : 1));
}
