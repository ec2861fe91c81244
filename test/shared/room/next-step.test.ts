import { expect, test } from 'vitest';
import { nextStep } from '../../../shared/room/intake/next-step.ts';
import { statusOf } from '../../../shared/room/intake/status.ts';

const LATECOMER = { place: 'open', contact: 'in-touch', ready: true, calls: 0, waitedMs: 0 };
const STABLE = { activity: 'playing', hasBeenStable: true, stableSlots: 10, sinceHoldMs: 60_000 };

function standing(device, changes) {
  const facts = { ...LATECOMER, ...changes };
  return { ...facts, device, status: statusOf(facts) };
}

test.each([
  [{}, { is: 'unmeasured' }],
  [{ beingCalled: true }, { is: 'being-called' }],
  [{ measured: true, calls: 5 }, { is: 'measured' }],
  [{ place: 'playing', contact: 'gone' }, { is: 'playing' }],
  [{ calls: 2 }, { is: 'left-out', reason: 'not-measured' }],
  [{ contact: 'gone' }, { is: 'left-out', reason: 'away' }],
  [{ ready: false }, { is: 'left-out', reason: 'not-ready' }],
  [
    { place: 'playing', linkTrouble: 'muffled' },
    { is: 'left-out', reason: 'muffled' },
  ],
  [
    { place: 'no-place', tooSlow: true },
    { is: 'left-out', reason: 'no-place' },
  ],
])('a latecomer with %j has the status %j', (changes, status) => {
  expect(standing('late', changes).status).toEqual(status);
});

const CRAMPED = { measured: true, obstacle: 'sound-too-narrow' };

test.each([
  ['is called', {}, {}, 'call'],
  ['waits for the first election', {}, { hasBeenStable: false }, undefined],
  ['does not wait for a later repair', {}, { stableSlots: 0 }, 'call'],
  ['waits in a pause', {}, { paused: true }, undefined],
  ['is called in a pause if the host asks', { errand: 'invited' }, { paused: true }, 'call'],
  ['waits for the call that is under way', {}, { activity: 'calling' }, undefined],
  ['waits after a call in vain', { calls: 2, waitedMs: 15_000 }, {}, undefined],
  ['is tried again later', { calls: 2, waitedMs: 16_000 }, {}, 'call'],
  ['enters once measured', { measured: true }, { activity: 'calling' }, 'let-in'],
  ['gets a lane in a hold', CRAMPED, {}, 'widen'],
  ['holds no run that was held lately', CRAMPED, { sinceHoldMs: 1000 }, undefined],
  [
    'is dropped if it plays and is found faint',
    { place: 'playing', linkTrouble: 'muffled' },
    {},
    'drop',
  ],
])('beside three players, a phone %s', (_, phone, run, expected) => {
  const players = ['a', 'b', 'c'].map((name) => standing(name, { place: 'playing' }));
  const step = nextStep([...players, standing('late', phone)], { ...STABLE, ...run });
  expect(step?.do).toBe(expected);
  expect(step?.devices).toEqual(expected && ['late']);
});

test('beside one player, a latecomer needs a whole roll call', () => {
  const step = nextStep([standing('a', { place: 'playing' }), standing('late', {})], STABLE);
  expect(step).toMatchObject({ do: 'call-roll', devices: ['late'] });
});

test('a phone that was found faint is called again before the players that are in doubt', () => {
  const players = [...'abcdefghijkl'].map((name) =>
    standing(name, { place: 'playing', errand: name < 'j' ? 'in-doubt' : undefined }),
  );
  const faint = standing('faint', { measured: true, linkTrouble: 'too-quiet', waitedMs: 8000 });
  expect(nextStep([...players, faint], STABLE).devices).toEqual(['faint', ...'abcdefg']);
});
