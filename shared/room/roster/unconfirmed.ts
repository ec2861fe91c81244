import { clamp } from '../../numbers.ts';

/** The slots that a brief changes, from the first until the node is known to have had it. */
interface Span {
  revision: number;
  fromSlot: number;
  untilSlot: number;
}

/**
 * The briefs that a node has yet to confirm. Over sound a node plays on by its last brief, so in
 * the slots that a newer one changes, the server cannot tell what the node did.
 */
export class Unconfirmed {
  /** Of the latest brief. */
  revision = 0;
  #confirmedRevision = 0;
  #spans: Span[] = [];

  /** The node may still be playing by an older brief. */
  get pending(): boolean {
    return this.#confirmedRevision < this.revision;
  }

  /** The next brief changes what the node does from this slot on. One that only adds slots has none. */
  add(fromSlot?: number): void {
    const revision = ++this.revision;
    if (fromSlot !== undefined) this.#spans.push({ revision, fromSlot, untilSlot: Infinity });
  }

  /** The node has had this revision, and follows it from `nextSlot` on at the latest. */
  confirm(revision: number, nextSlot: number): void {
    this.#confirmedRevision = clamp(revision, this.#confirmedRevision, this.revision);
    for (const span of this.#spans) {
      if (span.revision <= revision) span.untilSlot = Math.min(span.untilSlot, nextSlot);
    }
    this.#spans = this.#spans.filter(({ fromSlot, untilSlot }) => fromSlot < untilSlot);
  }

  covers(slot: number): boolean {
    return this.#spans.some(({ fromSlot, untilSlot }) => fromSlot <= slot && slot < untilSlot);
  }

  /** No slot from here on is in doubt. */
  isClearFrom(slot: number): boolean {
    return this.#spans.every(({ untilSlot }) => untilSlot <= slot);
  }

  forgetBefore(slot: number): void {
    if (this.#spans.length > 0)
      this.#spans = this.#spans.filter(({ untilSlot }) => untilSlot > slot);
  }
}
