import type { z } from 'zod';
import { type RunRequest, runRequestSchema } from '../../beeping/records/run-settings.ts';
import { InputError } from '../../input-error.ts';
import { LESSONS, type Lesson } from './lessons.ts';

/** What a ready-made run is fitted to. */
export interface Audience {
  nodeCount: number;
  /** The K of `near:K`. */
  nearest: number;
}

/** A ready-made run. */
export interface Scenario {
  name: string;
  title: string;
  /** Set for the paper's algorithms. */
  lesson?: Lesson;
  rules(audience: Audience): Partial<RunRequest> & { algorithm: string };
}

/** With fewer, everyone is everyone's neighbour. */
export const HALL_NODES = 6;
/** By then the audience has seen the result for a while. */
const CRASH_SLOT = 30;

const amongNeighbours = ({ nearest }: Audience) => ({ graph: `near:${nearest}` });

export const SCENARIOS: readonly Scenario[] = [
  {
    name: 'neighbours',
    title: 'Leaders among neighbours',
    rules: (audience) => ({ algorithm: 'auto', ...amongNeighbours(audience) }),
  },
  { name: 'leader', title: 'Elect a leader', rules: () => ({ algorithm: 'room' }) },
  { name: 'ring', title: 'A ring', rules: () => ({ algorithm: 'room', graph: 'ring' }) },
  {
    name: 'wake-up',
    title: 'Wake-up wave',
    rules: () => ({ algorithm: 'wake-on-beep', graph: 'grid', wake: 'beep' }),
  },
  {
    name: 'crash',
    title: 'Crash a member',
    rules: (audience) => ({
      algorithm: 'auto',
      crash: `needed-member@${CRASH_SLOT}`,
      ...(audience.nodeCount >= HALL_NODES && amongNeighbours(audience)),
    }),
  },
  {
    name: 'late-joiners',
    title: 'Late joiners',
    rules: () => ({ algorithm: 'room', graph: 'grid', join: '50%@40' }),
  },
  {
    name: 'noise',
    title: 'Add noise',
    // Only the simulated medium takes error rates. In a real room, ask for applause.
    rules: () => ({
      algorithm: 'room',
      graph: 'grid',
      miss: 0.05,
      falseAlarm: 0.05,
      medium: 'simulated',
    }),
  },
  {
    name: 'colours',
    title: 'A colour each',
    // On seats, hardly any node has twice as many neighbours as it has chosen.
    rules: (audience) => ({
      algorithm: 'colours',
      set: { count: 3 * audience.nearest },
      ...amongNeighbours(audience),
    }),
  },
  {
    name: 'leader-waves',
    title: 'Leader waves',
    rules: (audience) => ({ algorithm: 'waves', ...amongNeighbours(audience) }),
  },
  {
    name: 'distance',
    title: 'Distance wave',
    // A corner of the grid is the source, so the furthest node is under two sides away.
    rules: ({ nodeCount }) => ({
      algorithm: 'distance',
      graph: 'grid',
      input: { 0: 1 },
      set: { frame: 2 * Math.ceil(Math.sqrt(nodeCount)) },
    }),
  },
  ...LESSONS.map((lesson, at) => ({
    name: `algorithm-${at + 1}`,
    title: `Algorithm ${at + 1}`,
    lesson,
    rules: (audience: Audience) => ({
      algorithm: lesson.algorithm,
      set: lesson.set,
      ...amongNeighbours(audience),
    }),
  })),
];

export function findScenario(name: string): Scenario {
  const scenario = SCENARIOS.find((one) => one.name === name);
  if (scenario) return scenario;
  const names = SCENARIOS.map((one) => one.name).join(', ');
  throw new InputError(`There is no scenario "${name}". Choose from: ${names}.`);
}

/** A request for a run, which may name a scenario in place of an algorithm. */
export const runOrderSchema = runRequestSchema.partial({ algorithm: true }).extend({
  medium: runRequestSchema.shape.medium.unwrap().optional(),
});
export type RunOrder = z.infer<typeof runOrderSchema>;

/** What the order says outranks what its scenario does. */
export function requestFor({ scenario, ...order }: RunOrder, audience: Audience): RunRequest {
  if (scenario === undefined) return runRequestSchema.parse(order);
  if (order.algorithm !== undefined)
    throw new InputError('Give an algorithm or a scenario, but not both.');
  const rules = findScenario(scenario).rules(audience);
  const given = Object.fromEntries(
    Object.entries(order).filter(([, value]) => value !== undefined),
  );
  const set = rules.set && { set: { ...rules.set, ...order.set } };
  return runRequestSchema.parse({ ...rules, ...given, ...set, scenario });
}
