import { InputError } from '../../../input-error.ts';
import { shuffled } from '../../../random.ts';
import { requireSmallStudy } from './size.ts';
import type { Point, Setting } from './study.ts';

/** Every node listens to a silent slot, so a large room needs no more of them. */
const MOST_SILENCES = 4;

/** Gives up on a script that is too long before it has written it. */
export function rounds(
  repeats: number,
  { nodeCount }: Setting,
  round: () => number[][],
): number[][] {
  const first = round();
  requireSmallStudy(repeats * first.length * nodeCount);
  return [first, ...Array.from({ length: repeats - 1 }, round)].flat();
}

export function requireListener({ nodeCount }: Setting): void {
  if (nodeCount < 2) throw new InputError('This study needs two nodes: one beeps, one listens.');
}

/** Each sender beeps alone once a round. Silent slots are mixed in, so that some follow a beep. */
export function takingTurns(
  { repeats, slotMs }: { repeats: number; slotMs: number },
  setting: Setting,
): Point {
  requireListener(setting);
  const { senders, sound, random } = setting;
  const silences = senders.slice(0, MOST_SILENCES).map((): number[] => []);
  const round = [...senders.map((sender) => [sender]), ...silences];
  const script = rounds(repeats, setting, () => shuffled(round, random));
  return { ...sound, slotMs, measure: 'detection', senders: script };
}

/** Each sender beeps alone once a round, always in the same order. */
export function inOrder(repeats: number, setting: Setting): number[][] {
  return rounds(repeats, setting, () => setting.senders.map((sender) => [sender]));
}
