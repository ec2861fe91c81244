import { edgesOf } from '../../beeping/graph/graph.ts';
import type { RoomFacts } from '../../protocol/room-view.ts';
import { mapWarning } from './fit/map-quality.ts';
import type { Fitted } from './links/link-margins.ts';
import { nearestGraph, withLinkTest } from './links/neighbours.ts';
import { linksAt } from './links/reach.ts';

export type LobbyMap = RoomFacts['measured'];

/** What the lobby shows of a calibration. */
export function lobbyMap(
  names: readonly string[],
  calibration: Fitted,
  { reach, nearest }: { reach: number; nearest: number },
): LobbyMap {
  const links = linksAt(calibration, reach).map((link) => ({
    ...link,
    a: names[link.a]!,
    b: names[link.b]!,
  }));
  const near = nearestGraph(names, withLinkTest(calibration), nearest);
  return {
    links,
    linkCount: links.length,
    nearLinks: edgesOf(near).map(([a, b]) => ({ a: names[a]!, b: names[b]! })),
    mapWarning: mapWarning(calibration),
    stretchDb: calibration.stretchDb ?? 0,
  };
}
