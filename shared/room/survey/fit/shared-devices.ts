import type { Position } from '../../../beeping/graph/scaling.ts';
import { hundredths, tenths } from '../../../numbers.ts';
import { decibels } from '../../../sound/beep/decibels.ts';
import type { Calibration } from './calibrate.ts';

/** On the map, the nodes of one device lie side by side, so that each has its own nearest. */
const SPACING_M = 0.1;

/** Where the node of this number lies on the map, from its device's seat. */
export function offsetOnDevice(node: number, nodes: number): Position {
  const columns = Math.ceil(Math.sqrt(nodes));
  return [
    hundredths(SPACING_M * (node % columns)),
    hundredths(SPACING_M * Math.floor(node / columns)),
  ];
}

/**
 * `ofDevices` gives each node what was measured of its whole device. Nodes that share one also share
 * its speaker's range, so each is fainter. They hear each other as the device hears itself.
 */
export function sharedOut(
  ofDevices: Calibration,
  sharing: Required<Calibration>['sharing'],
): Calibration {
  if (sharing.every(({ nodes }) => nodes === 1)) return ofDevices;

  const lossesDb = sharing.map(({ nodes }) => decibels(nodes ** 2));
  const devices = ofDevices.devices.map((device, at) => ({
    ...device,
    loudnessDb: tenths(device.loudnessDb - lossesDb[at]!),
    gainDb: tenths(device.gainDb - lossesDb[at]!),
    ownPathDb: tenths(device.ownPathDb - lossesDb[at]!),
  }));
  const levelsDb = ofDevices.levelsDb.map((row, from) =>
    row.map((levelDb, to) => {
      const { fault, ownPathDb } = devices[from]!;
      if (!fault && sharing[from]!.device === sharing[to]!.device) return ownPathDb;
      return levelDb === null ? null : tenths(levelDb - lossesDb[from]!);
    }),
  );
  return { ...ofDevices, devices, levelsDb, sharing };
}

export function shareADevice({ sharing }: Calibration, a: number, b: number): boolean {
  return sharing !== undefined && sharing[a]!.device === sharing[b]!.device;
}

export function isShared({ sharing }: Calibration, node: number): boolean {
  return sharing !== undefined && sharing[node]!.nodes > 1;
}
