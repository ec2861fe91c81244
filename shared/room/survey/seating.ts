import { alignmentDespiteMoves, type Position, turned } from '../../beeping/graph/scaling.ts';
import { hundredths } from '../../numbers.ts';
import type { Device, RoomNode } from '../devices/device.ts';
import { offsetOnDevice } from './fit/shared-devices.ts';

/** Where the devices sit: as the roll calls measured it, and as the host turned and corrected it. */
export class Seating {
  /** Counts the changes, for whoever keeps something worked out from the positions. */
  version = 0;
  /** Counts how often the host has turned the map. */
  turns = 0;
  readonly #positions = new Map<Device, Position>();
  readonly #dragged = new WeakSet<Device>();

  /** A device's nodes lie side by side, so that each has its own nearest. */
  of(node: RoomNode): Position | undefined {
    const seat = this.#positions.get(node.device);
    const [x, y] = offsetOf(node);
    return seat && [hundredths(seat[0] + x), hundredths(seat[1] + y)];
  }

  ofDevice(device: Device): Position | undefined {
    return this.#positions.get(device);
  }

  wasDragged(device: Device): boolean {
    return this.#dragged.has(device);
  }

  /**
   * Takes the seats of the devices in `taken` from a new map, which is first turned to lie like the
   * one before. A device that the host has dragged stays there.
   */
  adopt(map: ReadonlyMap<Device, Position | null>, taken: Iterable<Device>): void {
    const pairs = [...map].flatMap(([device, position]) => {
      const before = this.ofDevice(device);
      return position && before && !this.#dragged.has(device) ? [[position, before] as const] : [];
    });
    const align = alignmentDespiteMoves(pairs);
    for (const device of taken) {
      const position = map.get(device);
      this.place(device, position ? align(position) : null);
    }
    this.version++;
  }

  /** Takes a seat that was measured on this very map. */
  place(device: Device, position: Position | null): void {
    if (this.#dragged.has(device)) return;
    if (position) this.#set(device, position);
    else this.#positions.delete(device);
    this.version++;
  }

  /** The next call may move the device, even if the host has dragged it. */
  release(device: Device): void {
    this.#dragged.delete(device);
  }

  turn(degrees: number, mirror: boolean): void {
    this.turns++;
    for (const [device, position] of this.#positions) {
      this.#set(device, turned(position, (degrees * Math.PI) / 180, mirror));
    }
    this.version++;
  }

  /** The other nodes of its device move with it. */
  move(node: RoomNode, position: Position): void {
    const [x, y] = offsetOf(node);
    this.#dragged.add(node.device);
    this.#set(node.device, [position[0] - x, position[1] - y]);
    this.version++;
  }

  forget(device: Device): void {
    this.#positions.delete(device);
  }

  #set(device: Device, [x, y]: Position): void {
    this.#positions.set(device, [hundredths(x), hundredths(y)]);
  }
}

function offsetOf(node: RoomNode): Position {
  const { nodes } = node.device;
  return offsetOnDevice(nodes.indexOf(node), nodes.length);
}
