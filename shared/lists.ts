/** `Array.prototype.at` is newer than the oldest phones that beeproom runs on. */
export function lastOf<Item>(items: ArrayLike<Item>): Item | undefined {
  return items[items.length - 1];
}

/** So is `findLastIndex`. */
export function lastIndexWhere<Item>(
  items: ArrayLike<Item>,
  fits: (item: Item) => boolean,
): number {
  let at = items.length - 1;
  while (at >= 0 && !fits(items[at]!)) at--;
  return at;
}
