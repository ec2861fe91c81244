import { expect, test } from 'vitest';
import { algorithms, findAlgorithm } from '../../../../shared/beeping/algorithms/registry.ts';
import { waves } from '../../../../shared/beeping/algorithms/waves.ts';
import {
  type Action,
  BEEP,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
} from '../../../../shared/beeping/model/action.ts';
import { type Assumption, defineAlgorithm } from '../../../../shared/beeping/model/algorithm.ts';
import { type NodePlan, nodePlanSchema } from '../../../../shared/beeping/model/plan.ts';
import { SlotLoop } from '../../../../shared/beeping/model/slot-loop.ts';
import { plansFor } from '../../../support/plans.ts';

/** Plays a script against a channel written as 1 (beep), 0 (silence) and ? (could not listen). */
function play(
  script: Action[],
  channel: string,
  changes: Partial<NodePlan> = {},
  assumes: Assumption[] = [],
) {
  const answers: boolean[] = [];
  const algorithm = defineAlgorithm({
    name: 'script',
    assumes,
    *run() {
      for (const action of script) answers.push(yield action);
    },
  });
  const [plan] = plansFor({ algorithm: 'script' }, ['a'], algorithm);
  const loop = new SlotLoop({ ...plan!, ...changes }, algorithm);
  const beeps = [...channel].map((mark, slot) => {
    const beeped = loop.beeps(slot);
    loop.finish(mark === '?' ? null : mark === '1');
    return Number(beeped);
  });
  return { beeps: beeps.join(''), answers, loop };
}

test('a beeper hears only with sender detection', () => {
  expect(play([BEEP, LISTEN], '11').answers).toEqual([false, true]);
  expect(play([BEEP, LISTEN], '11', {}, ['sender-detection']).answers).toEqual([true, true]);
});

test('a beep cuts listenUpTo short, but not listenFor', () => {
  expect(play([listenUpTo(3), BEEP], '10000').beeps).toBe('01000');
  expect(play([listenFor(3), BEEP], '10000')).toMatchObject({
    beeps: '00010',
    answers: [true, false],
  });
});

test('listenAfter answers for its last slot alone', () => {
  expect(play([listenAfter(2), listenAfter(2)], '110001').answers).toEqual([false, true]);
});

test('a beep wakes a sleeper for the next slot, and only under wake-on-beep', () => {
  expect(play([BEEP], '01000', { wakeSlot: 4 }, ['wake-on-beep']).beeps).toBe('00100');
  expect(play([BEEP], '01000', { wakeSlot: 4 }).beeps).toBe('00001');
});

test('the host wakes a sleeper once', () => {
  const { loop } = play([BEEP, LISTEN], '00', { wakeSlot: null });
  expect(loop.state).toBe('asleep');
  loop.wake();
  expect(loop.beeps(2)).toBe(true);
  loop.finish(false);
  loop.wake();
  expect(loop.beeps(3)).toBe(false);
});

test('a crashed node is silent and away', () => {
  const { beeps, loop } = play([BEEP, BEEP, BEEP], '111', { crashSlot: 1 });
  expect([beeps, loop.state]).toEqual(['100', 'away']);
});

test('repeats start on a boundary, and the majority of the slots listened to counts', () => {
  const played = play([BEEP, LISTEN, LISTEN, LISTEN], '000000110100?1?', {
    repeat: 3,
    wakeSlot: 1,
  });
  expect(played).toMatchObject({ beeps: '000111000000000', answers: [false, true, false, true] });
});

test.each(['slot', 'sizeBound'] as const)(
  'an algorithm cannot read %s without assuming it',
  (field) => {
    const algorithm = defineAlgorithm({
      name: 'cheat',
      *run(node) {
        yield node[field] > 0 ? BEEP : LISTEN;
      },
    });
    const [plan] = plansFor({ algorithm: 'cheat' }, ['a'], algorithm);
    expect(() => new SlotLoop(plan!, algorithm).beeps(0)).toThrow(/cheat must list/);
  },
);

test('a plan survives JSON', () => {
  const [plan] = plansFor({ algorithm: 'known-size', crash: 'a@9' }, ['a']);
  expect(nodePlanSchema.parse(JSON.parse(JSON.stringify(plan)))).toEqual(plan);
});

const TENDER = ['known-size', 'wake-on-beep'];

test.each(TENDER)('under %s, a slot that was not heard costs a node nothing', (name) => {
  const statesWith = (heardIn: (slot: number) => boolean | null) => {
    const [plan] = plansFor({ algorithm: name }, ['a']);
    const loop = new SlotLoop(plan, findAlgorithm(name));
    return Array.from({ length: 200 }, (_, slot) => {
      loop.beeps(slot);
      loop.finish(heardIn(slot));
      return loop.state;
    });
  };
  expect(statesWith((slot) => (slot % 3 === 0 ? null : false))).toEqual(statesWith(() => false));
});

test.each(algorithms.filter(({ name, problem }) => !problem && !TENDER.includes(name)))(
  'under $name, slots that were not heard make no member',
  (algorithm) => {
    const [plan] = plansFor({ algorithm: algorithm.name }, ['a']);
    const statesWith = (changes, heardIn: (slot: number) => boolean | null) => {
      const loop = new SlotLoop({ ...plan, ...changes }, algorithm);
      return Array.from({ length: 2000 }, (_, slot) => {
        loop.beeps(slot);
        loop.finish(heardIn(slot));
        return loop.state;
      });
    };
    expect(statesWith({}, () => null)).not.toContain('mis');
    // Nor do they unseat one.
    expect(new Set(statesWith({}, (slot) => (slot < 1500 ? false : null)).slice(1499))).toEqual(
      new Set(['mis']),
    );
    // A recording from before this rule replays as it ran.
    expect(statesWith({ unheard: undefined }, () => null)).toContain('mis');
  },
);

test('a follower starts no wave from a slot that it did not hear', () => {
  const [plan] = plansFor({ algorithm: 'waves' }, ['a']);
  const loop = new SlotLoop(plan, waves);
  const beeps = [true, null, null, null, null, null, null].map((heard, slot) => {
    const beeped = loop.beeps(slot);
    loop.finish(heard);
    return Number(beeped);
  });
  expect(beeps.join('')).toBe('0100000');
});
