/**
 * Reorders `values` so that the one at `rank` is the one that sorting would put there. This is Hoare's
 * selection. It is several times as fast as sorting, and allocates nothing.
 */
export function selectRank(values: Float64Array, rank: number): void {
  let first = 0;
  let last = values.length - 1;
  while (first < last) {
    const pivot = values[rank]!;
    let left = first;
    let right = last;
    while (left <= right) {
      while (values[left]! < pivot) left++;
      while (values[right]! > pivot) right--;
      if (left > right) break;
      const larger = values[left]!;
      values[left++] = values[right]!;
      values[right--] = larger;
    }
    if (right < rank) first = left;
    if (left > rank) last = right;
  }
}
