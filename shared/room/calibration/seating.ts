import type { SeatingMap } from '../../calibration/fitting/seating-map.ts';
import { alignment, type Position, turned } from '../../graph/scaling.ts';
import { hundredths } from '../../numbers.ts';
import type { RoomNode } from '../nodes/room-node.ts';

/** Where the nodes sit: as the roll calls measured it, and as the host turned and corrected it. */
export class Seating {
  /** Counts the changes, for whoever keeps something worked out from the positions. */
  version = 0;
  #positions = new Map<RoomNode, Position>();
  readonly #dragged = new WeakSet<RoomNode>();

  of(node: RoomNode): Position | undefined {
    return this.#positions.get(node);
  }

  /**
   * Takes a new map, turned to lie like the one before. A node that the host has moved stays there.
   * A map that is still forming takes nobody off.
   */
  adopt(nodes: readonly RoomNode[], map: SeatingMap, { forming = false } = {}): void {
    const placed = nodes.flatMap((node, at) => (map[at] ? [{ node, position: map[at] }] : []));
    const align = alignment(
      placed.flatMap(({ node, position }) => {
        const before = this.of(node);
        return before && !this.#dragged.has(node) ? [[position, before] as const] : [];
      }),
    );
    this.#positions = new Map(
      [...this.#positions].filter(([node]) => forming || this.#dragged.has(node)),
    );
    for (const { node, position } of placed) {
      if (!this.#dragged.has(node)) this.#set(node, align(position));
    }
    this.version++;
  }

  turn(degrees: number, mirror: boolean): void {
    for (const [node, position] of this.#positions) {
      this.#set(node, turned(position, (degrees * Math.PI) / 180, mirror));
    }
    this.version++;
  }

  move(node: RoomNode, position: Position): void {
    this.#dragged.add(node);
    this.#set(node, position);
    this.version++;
  }

  #set(node: RoomNode, [x, y]: Position): void {
    this.#positions.set(node, [hundredths(x), hundredths(y)]);
  }
}
