/** Long work that yields now and then, so that a server can do other things in between. */
export type Steps<Result> = Generator<void, Result>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** A step ends after each `batchSize` items. The room model takes a step for half a millisecond. */
export function* mapInSteps<Item, Result>(
  items: readonly Item[],
  work: (item: Item, at: number) => Result,
  batchSize = 1,
): Steps<Result[]> {
  const results: Result[] = [];
  for (const [at, item] of items.entries()) {
    if (results.push(work(item, at)) % batchSize === 0) yield;
  }
  return results;
}
