/**
 * Starts work on several items at once, and yields the results in the items' order.
 * No more than `window()` are ever started and not yet taken, which is what bounds memory here and in Redis.
 */
export async function* inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  window: () => number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // Its failure is thrown when its turn comes.
    result.catch(() => {});
    started.push(result);
    while (started.length >= window()) yield await (started.shift() as Promise<Result>);
  }
  while (started.length > 0) yield await (started.shift() as Promise<Result>);
}
