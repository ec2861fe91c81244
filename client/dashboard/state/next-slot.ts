import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { slotMsFor, tooSlow } from '../../../shared/room/survey/links/slot-length.ts';
import { modeFor, signalPlan } from '../../../shared/sound/beep/signal-plan.ts';

/** The slot that a run would have by sound, who sets it, and who would be left to watch. */
export function slotFor(
  { nodes, sound, maxSlotMs, measured }: RoomView,
  { assumes }: Pick<Algorithm, 'assumes'>,
  onLanes: boolean,
) {
  const phones = nodes.flatMap(({ name, status, health: { turnAroundMs } }) =>
    status === 'ready' && turnAroundMs !== undefined ? [{ name, turnAroundMs }] : [],
  );
  phones.sort((a, b) => b.turnAroundMs - a.turnAroundMs);
  const mode = modeFor(onLanes || assumes.includes('sender-detection'), phones.length);
  const plan = signalPlan(sound, mode, measured?.stretchDb);
  const slow = tooSlow(
    phones.map(({ turnAroundMs }) => turnAroundMs),
    plan,
    maxSlotMs,
  );
  const slowest = phones[slow.indexOf(false)];
  return {
    slotMs: slowest && slotMsFor(plan, slowest.turnAroundMs),
    slowest: slowest?.name,
    leftOut: phones.filter((_, at) => slow[at]).map(({ name }) => name),
  };
}
