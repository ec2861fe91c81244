/** Ids of up to seven digits are looked up in an array, which is many times quicker than a map. */
const MOST_DIGITS = 7;
const ZERO = '0'.charCodeAt(0);

/** The number that an id spells in the usual way, or -1. So `007` is not 7. */
function numberIn(id: string): number {
  const { length } = id;
  if (length === 0 || length > MOST_DIGITS || (length > 1 && id[0] === '0')) return -1;
  let number = 0;
  for (let at = 0; at < length; at++) {
    const digit = id.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number;
}

/** Numbers the nodes in the order in which a file names them. */
export class NodeIds {
  readonly all: string[] = [];
  readonly #byText = new Map<string, number>();
  /** Holds the node plus 1. The system gives memory only to the parts that are written to. */
  readonly #byNumber = new Int32Array(10 ** MOST_DIGITS);

  find(id: string): number | undefined {
    const number = numberIn(id);
    if (number < 0) return this.#byText.get(id);
    return this.#byNumber[number] === 0 ? undefined : this.#byNumber[number]! - 1;
  }

  add(id: string): number {
    const node = this.all.push(id) - 1;
    const number = numberIn(id);
    if (number < 0) this.#byText.set(id, node);
    else this.#byNumber[number] = node + 1;
    return node;
  }
}
