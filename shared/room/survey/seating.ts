import { alignmentDespiteMoves, type Position, turned } from '../../beeping/graph/scaling.ts';
import { hundredths } from '../../numbers.ts';
import type { RoomNode } from '../devices/device.ts';
import { offsetOnDevice } from './fit/shared-devices.ts';

/** Where the nodes sit: as the roll calls measured it, and as the host turned and corrected it. */
export class Seating {
  /** Counts the changes, for whoever keeps something worked out from the positions. */
  version = 0;
  /** Counts how often the host has turned the map. */
  turns = 0;
  readonly #positions = new Map<RoomNode, Position>();
  readonly #dragged = new WeakSet<RoomNode>();

  of(node: RoomNode): Position | undefined {
    const seat = this.#positions.get(node.lead);
    if (!seat || node === node.lead) return seat;
    const [x, y] = offsetOf(node);
    return [hundredths(seat[0] + x), hundredths(seat[1] + y)];
  }

  wasDragged(node: RoomNode): boolean {
    return this.#dragged.has(node.lead);
  }

  /**
   * Takes the seats of the nodes in `taken` from a new map, which is first turned to lie like the
   * one before. A node that the host has dragged stays there.
   */
  adopt(map: ReadonlyMap<RoomNode, Position | null>, taken: Iterable<RoomNode>): void {
    const pairs = [...map].flatMap(([node, position]) => {
      const before = this.of(node);
      return position && before && !this.#dragged.has(node) ? [[position, before] as const] : [];
    });
    const align = alignmentDespiteMoves(pairs);
    for (const node of taken) {
      const position = map.get(node);
      this.place(node, position ? align(position) : null);
    }
    this.version++;
  }

  /** Takes a seat that was measured on this very map. */
  place(node: RoomNode, position: Position | null): void {
    if (this.#dragged.has(node)) return;
    if (position) this.#set(node, position);
    else this.#positions.delete(node);
    this.version++;
  }

  /** The next call may move the node, even if the host has dragged it. */
  release(node: RoomNode): void {
    this.#dragged.delete(node.lead);
  }

  turn(degrees: number, mirror: boolean): void {
    this.turns++;
    for (const [node, position] of this.#positions) {
      this.#set(node, turned(position, (degrees * Math.PI) / 180, mirror));
    }
    this.version++;
  }

  /** The other nodes of its page move with it. */
  move(node: RoomNode, position: Position): void {
    const [x, y] = offsetOf(node);
    this.#dragged.add(node.lead);
    this.#set(node.lead, [position[0] - x, position[1] - y]);
    this.version++;
  }

  forget(node: RoomNode): void {
    this.#positions.delete(node);
  }

  #set(node: RoomNode, [x, y]: Position): void {
    this.#positions.set(node, [hundredths(x), hundredths(y)]);
  }
}

function offsetOf(node: RoomNode): Position {
  return offsetOnDevice(node.pageNodes.indexOf(node), node.pageNodes.length);
}
