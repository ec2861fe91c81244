import { expectedSlots, type Lesson } from '../../../shared/room/runs/lessons.ts';

/** How long one of the paper's algorithms will take. `slotMs` is not known before a roll call. */
export function forecast(lesson: Lesson, nodeCount: number, bySound: boolean, slotMs?: number) {
  if (bySound && nodeCount > lesson.settlesUpTo) {
    return { isUnlikely: true, text: `Unlikely to settle with ${nodeCount} phones` };
  }
  const slots = expectedSlots(lesson, nodeCount);
  const seconds = slotMs ? `, ${Math.round((slots * slotMs) / 1000)} s` : '';
  return { isUnlikely: false, text: `About ${slots} slots${seconds}` };
}
