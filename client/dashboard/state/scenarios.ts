import { effect } from '@preact/signals';
import { request } from './api.ts';
import { crashMember, medium, playerCount, startRun } from './commands.ts';
import { electAmongNeighbours, isHall } from './draft.ts';
import { live, room } from './feed.ts';

/** Time for the audience to see the result, before it is upset. */
const STABLE_SLOTS_SHOWN = 15;

async function electLeader() {
  if (medium.value === 'acoustic') await request('PATCH', '/room', { reach: 1 });
  return startRun({ algorithm: 'room' });
}

async function crashOnceStable() {
  const { id } = await (isHall.value ? electAmongNeighbours() : electLeader());
  const dispose = effect(() => {
    const slot = live.value?.timeline.header.id === id ? live.value.slot.value : undefined;
    if (!slot || slot.slot < (slot.verdict.stableAtSlot ?? Infinity) + STABLE_SLOTS_SHOWN) return;
    queueMicrotask(() => {
      dispose();
      crashMember();
    });
  });
}

/** A corner of the grid is the source, so the furthest node is under two sides away. */
function sendWave() {
  const frame = 2 * Math.ceil(Math.sqrt(playerCount.value));
  return startRun({ algorithm: 'distance', graph: 'grid', input: { 0: 1 }, set: { frame } });
}

export const SCENARIOS: Record<string, () => Promise<unknown>> = {
  'Leaders among neighbours': () => electAmongNeighbours(),
  'Elect a leader': electLeader,
  'A ring': () => startRun({ algorithm: 'room', graph: 'ring' }),
  'Wake-up wave': () => startRun({ algorithm: 'wake-on-beep', graph: 'grid', wake: 'beep' }),
  'Crash a member': crashOnceStable,
  'Late joiners': () => startRun({ algorithm: 'room', graph: 'grid', join: '50%@40' }),
  // Only the simulated medium takes error rates. In a real room, ask for applause.
  'Add noise': () =>
    startRun({ algorithm: 'room', graph: 'grid', miss: 0.05, falseAlarm: 0.05 }, 'simulated'),
  // On seats, hardly any node has twice as many neighbours as it has chosen.
  'A colour each': () =>
    electAmongNeighbours({ algorithm: 'colours', set: { count: 3 * room.value!.nearest } }),
  'Leader waves': () => electAmongNeighbours({ algorithm: 'waves' }),
  'Distance wave': sendWave,
};
