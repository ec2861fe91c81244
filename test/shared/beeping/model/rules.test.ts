import { expect, test } from 'vitest';
import { findAlgorithm } from '../../../../shared/beeping/algorithms/registry.ts';
import { channelNoise } from '../../../../shared/beeping/model/channel-noise.ts';
import { planLateNode } from '../../../../shared/beeping/model/planning.ts';
import type { RunRules } from '../../../../shared/beeping/model/rules.ts';
import { InputError } from '../../../../shared/input-error.ts';
import { plansFor } from '../../../support/plans.ts';

const names = ['a', 'b', 'c', 'me@home', 'e'];
const plan = (rules: Partial<RunRules>) => plansFor({ algorithm: 'wake-on-beep', ...rules }, names);

test.each([
  ['together', [0, 0, 0, 0, 0]],
  ['beep', [0, null, null, null, null]],
  ['beep:b, e', [null, 0, null, null, 0]],
  ['host', [null, null, null, null, null]],
  ['b@7, me@home@3', [0, 7, 0, 3, 0]],
])('the wake schedule %s', (wake, slots) => {
  expect(plan({ wake }).map(({ wakeSlot }) => wakeSlot)).toEqual(slots);
});

test('each share picks nodes that are not picked yet', () => {
  const slots = plan({ crash: '40%@5,40%@9' }).map(({ crashSlot }) => crashSlot);
  expect(slots.toSorted()).toEqual([5, 5, 9, 9, null]);
});

test.each<[Partial<RunRules>, RegExp]>([
  [{ algorithm: 'luby', wake: 'staggered' }, /same slot/],
  [{ algorithm: 'known-size', set: { stop: 2 }, join: 'a@5' }, /same slot/],
  [{ algorithm: 'known-size', sizeBound: 4 }, /at most 4 nodes/],
  [{ algorithm: 'collision-detect', join: 'a@5' }, /late joiner/],
  [{ algorithm: 'feedback', crash: 'a@5' }, /halts/],
  [{ algorithm: 'fly', without: ['sender-detection'] }, /withholds/],
  [{ algorithm: 'room', wake: 'beep' }, /wakes nobody/],
])('%j runs only as an experiment', (rules, reason) => {
  expect(() => plan(rules)).toThrow(reason);
  expect(plan({ ...rules, experiment: true })).toHaveLength(names.length);
});

test.each<[Partial<RunRules>, RegExp]>([
  [{ algorithm: 'Rom' }, /Did you mean "room"/],
  [{ set: { constructor: 1 } }, /no parameter "constructor". It has: c/],
  [{ set: { c: 1.5 } }, /whole number from 1/],
  [{ algorithm: 'synchronous-clocks', set: { k: 8 } }, /multiple of 3/],
  [{ wake: 'soon' }, /no wake schedule "soon"/],
  [{ wake: 'staggered:-1' }, /not "-1"/],
  [{ crash: 'z@1' }, /names "z"/],
  [{ crash: 'a' }, /NAME@SLOT/],
  [{ crash: '150%@1' }, /100% at most/],
  [{ arbitraryStart: true }, /not self-stabilizing/],
])('%j is refused with its cause', (rules, cause) => {
  expect(() => plan(rules)).toThrow(InputError);
  expect(() => plan(rules)).toThrow(cause);
});

test('a latecomer gets a fresh seed for each life, if the algorithm can take it', () => {
  const late = (algorithm: string, index: number, life: number) =>
    planLateNode(
      {
        rules: { algorithm },
        algorithm: findAlgorithm(algorithm),
        medium: 'simulated',
        names,
        seed: 1,
      },
      { index, life, firstSlot: 40 },
    );
  expect(late('room', 0, 1).seed).not.toBe(late('room', 0, 2).seed);
  expect(() => late('luby', 5, 0)).toThrow(/same slot/);
  expect(() => late('known-size', 16, 0)).toThrow(/at most 16 nodes/);
});

test('noise errs at the rates asked for', () => {
  const noise = channelNoise({ miss: 0.2, falseAlarm: 0.05 }, 1);
  const shareHeard = (heard: boolean) =>
    Array.from({ length: 20_000 }, () => noise(3, heard)).filter(Boolean).length / 20_000;
  expect(shareHeard(true)).toBeCloseTo(0.8, 1.7);
  expect(shareHeard(false)).toBeCloseTo(0.05, 2);
});
