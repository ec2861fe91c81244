import type { Algorithm } from '../model/algorithm.ts';
import type { RunRules } from '../model/rules.ts';
import { levels } from './levels.ts';
import { room } from './room.ts';

/**
 * Stands for the MIS algorithm that suits the devices, until a room has measured them. The two that
 * it can become take the same schedules, so a run's rules can be checked against it beforehand.
 */
export const auto: Algorithm & { needsRoom: true } = {
  ...room,
  name: 'auto',
  title: 'Automatic',
  summary:
    'Levels if the run has a graph and most phones hear while they beep, and Room otherwise.',
  needsRoom: true,
  parameters: {},
  expectedSlots: (nodeCount) => room.expectedSlots(nodeCount, { wins: 3, confirm: 4, patience: 4 }),
};

/**
 * `levels` takes half the slots of `room`, but needs sender detection. Lanes give that at no cost,
 * while in open air it more than doubles the sound of a slot.
 */
export function suitedAlgorithm(
  { without = [] }: RunRules,
  onGraph: boolean,
  mostHearWhilePlaying: boolean,
): Algorithm {
  const detectsSenders = onGraph && mostHearWhilePlaying && !without.includes('sender-detection');
  return detectsSenders ? levels : room;
}

/** The lowest top level that bears the degree. With it `levels` elects, and repairs, some slots sooner. */
export function suitedTop(largestDegree: number): number {
  const { min = 1 } = levels.parameters.top!;
  return Math.max(min, Math.floor(Math.log2(largestDegree)) + 1);
}
