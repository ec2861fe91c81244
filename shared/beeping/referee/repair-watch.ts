import { mean } from '../../statistics.ts';
import { hopsFrom } from '../graph/hops.ts';
import type { Neighbourhoods } from './neighbourhoods.ts';

/**
 * How a trial bore the changes of its graph. Only those after its first stable slot count.
 * @example const repair: Repair | undefined = simulate({ algorithm: 'levels', graph: 'ring:9', unlink: '0--1@50' }).runs[0]?.repair;
 */
export interface Repair {
  /** How many edges appeared or went. */
  changes: number;
  /** How often that ended a stable state. */
  breaks: number;
  /** The mean number of slots until it was stable again. 0 if nothing broke, and null if the last break was not mended. */
  slots: number | null;
  /** The most hops from an end of a changed edge to a node that then changed. Null if no node did. */
  hops: number | null;
  /** The share of slots with a solution, from the first change to the last. */
  validShare: number;
}

export class RepairWatch {
  #hasBeenStable = false;
  #isStable = false;
  #changes = 0;
  /** The ends of the edges that have changed since the last stable slot before a change. */
  #ends = new Set<number>();
  /** Worked out when a node changes. */
  #hops?: Map<number, number>;
  #mostHops: number | null = null;
  /** The unstable slots of each break. */
  readonly #breaks: number[] = [];
  #sinceFirstChange = { slots: 0, valid: 0 };
  #upToLastChange = this.#sinceFirstChange;
  #changesInThisSlot = false;

  noteGraph(before: Neighbourhoods, after: Neighbourhoods): void {
    if (!this.#hasBeenStable) return;
    const ends = endsOfChanges(before, after);
    if (ends.length === 0) return;
    this.#changes += ends.length / 2;
    this.#ends = new Set([...(this.#isStable ? [] : this.#ends), ...ends]);
    this.#hops = undefined;
    this.#changesInThisSlot = true;
  }

  /** The node has taken another state or output. */
  noteChange(node: number, neighbours: Neighbourhoods): void {
    if (this.#changes === 0) return;
    this.#hops ??= hopsFrom(this.#ends, neighbours.of);
    const hops = this.#hops.get(node);
    if (hops !== undefined) this.#mostHops = Math.max(this.#mostHops ?? 0, hops);
  }

  closeSlot(valid: boolean, stable: boolean): void {
    if (this.#changes > 0) {
      if (!stable) this.#breaks.push(this.#isStable ? 1 : (this.#breaks.pop() ?? 0) + 1);
      const { slots, valid: validSlots } = this.#sinceFirstChange;
      this.#sinceFirstChange = { slots: slots + 1, valid: validSlots + Number(valid) };
    }
    if (this.#changesInThisSlot) this.#upToLastChange = this.#sinceFirstChange;
    this.#changesInThisSlot = false;
    this.#isStable = stable;
    this.#hasBeenStable ||= stable;
  }

  /** Undefined if no edge changed after the first stable slot. */
  get result(): Repair | undefined {
    if (this.#changes === 0) return undefined;
    const { slots, valid } = this.#upToLastChange;
    return {
      changes: this.#changes,
      breaks: this.#breaks.length,
      slots: this.#isStable ? mean(this.#breaks) || 0 : null,
      hops: this.#mostHops,
      validShare: valid / slots,
    };
  }
}

/** A node is listed once for each neighbour that it has gained or lost. */
function endsOfChanges(before: Neighbourhoods, after: Neighbourhoods): number[] {
  const ends: number[] = [];
  for (let node = 0; node < Math.min(before.size, after.size); node++) {
    const [old, fresh] = [before.of(node), after.of(node)];
    if (old.length === fresh.length && old.every((other, at) => other === fresh[at])) continue;
    const known = new Set(old);
    const kept = fresh.filter((other) => known.has(other)).length;
    ends.push(...Array(old.length + fresh.length - 2 * kept).fill(node));
  }
  return ends;
}
