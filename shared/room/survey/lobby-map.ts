import { edgesOf } from '../../beeping/graph/graph.ts';
import type { RoomFacts } from '../../protocol/room-view.ts';
import type { Profile } from '../../sound/beep/profile.ts';
import { signalPlan } from '../../sound/beep/signal-plan.ts';
import type { Calibration } from './fit/calibrate.ts';
import { mapWarning } from './fit/map-quality.ts';
import { nearestGraph, withLinkTest } from './links/neighbours.ts';
import { canSettle, linksAt, suggestReach } from './links/reach.ts';
import { chooseSlot } from './links/slot-length.ts';

export type LobbyMap = RoomFacts['measured'];

/** What the lobby shows of a calibration. */
export function lobbyMap(
  names: readonly string[],
  calibration: Calibration,
  { profile, reach, nearest }: { profile: Profile; reach: number; nearest: number },
): LobbyMap {
  const { slotMs, slowest } = chooseSlot(calibration, signalPlan(profile));
  const links = linksAt(calibration, reach).map((link) => ({
    ...link,
    a: names[link.a]!,
    b: names[link.b]!,
  }));
  const near = nearestGraph(names, withLinkTest(calibration), nearest);
  const settles = canSettle(calibration, reach);
  return {
    links,
    linkCount: links.length,
    settles,
    nearLinks: edgesOf(near).map(([a, b]) => ({ a: names[a]!, b: names[b]! })),
    mapWarning: mapWarning(calibration),
    suggestedReach: suggestReach(calibration),
    slotMs,
    slowest: names[slowest]!,
  };
}
