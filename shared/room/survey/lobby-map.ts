import { edgesOf } from '../../beeping/graph/graph.ts';
import type { RoomFacts } from '../../protocol/room-view.ts';
import type { Profile } from '../../sound/beep/profile.ts';
import { signalPlan } from '../../sound/beep/signal-plan.ts';
import { mapWarning } from './fit/map-quality.ts';
import type { Fitted } from './links/link-margins.ts';
import { nearestGraph, withLinkTest } from './links/neighbours.ts';
import { linksAt } from './links/reach.ts';
import { chooseSlot } from './links/slot-length.ts';

export type LobbyMap = RoomFacts['measured'];

/** What the lobby shows of a calibration. */
export function lobbyMap(
  names: readonly string[],
  calibration: Fitted,
  { profile, reach, nearest }: { profile: Profile; reach: number; nearest: number },
): LobbyMap {
  const { stretchDb = 0 } = calibration;
  const plan = signalPlan(profile, { kind: 'open' }, stretchDb);
  const { slotMs, slowest } = chooseSlot(calibration, plan);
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
    stretchDb,
    slotMs,
    slowest: names[slowest]!,
  };
}
