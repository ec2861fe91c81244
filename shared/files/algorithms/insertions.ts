import type { Node } from 'acorn';
import { lastOf } from '../../lists.ts';

/** Texts to put into a script. None may hold a line feed, so that every line keeps its place. */
export class Insertions {
  readonly #texts: [at: number, text: string][] = [];

  add(at: number, text: string): void {
    this.#texts.push([at, text]);
  }

  /** A walk meets inner nodes first, so an outer node's opening goes before theirs. */
  wrap({ start, end }: Node, opening: string, closing: string): void {
    this.#texts.unshift([start, opening]);
    this.add(end, closing);
  }

  into(code: string): string {
    const texts = this.#texts.sort(([a], [b]) => a - b);
    const pieces = texts.map(([at, text], n) => code.slice(texts[n - 1]?.[0], at) + text);
    return pieces.join('') + code.slice(lastOf(texts)?.[0]);
  }
}
