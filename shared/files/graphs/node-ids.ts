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
  /** Holds the node plus 1. It starts small, since each array of full size sets off a collection of garbage. */
  #byNumber = new Int32Array(1024);

  find(id: string): number | undefined {
    const number = numberIn(id);
    if (number < 0) return this.#byText.get(id);
    const held = this.#byNumber[number];
    return held ? held - 1 : undefined;
  }

  add(id: string): number {
    const node = this.all.push(id) - 1;
    const number = numberIn(id);
    if (number >= this.#byNumber.length) {
      const whole = new Int32Array(10 ** MOST_DIGITS);
      whole.set(this.#byNumber);
      this.#byNumber = whole;
    }
    if (number < 0) this.#byText.set(id, node);
    else this.#byNumber[number] = node + 1;
    return node;
  }
}
