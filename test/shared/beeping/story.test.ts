import { expect, test } from 'vitest';
import { Story } from '../../../shared/beeping/records/story.ts';
import { openHall, row } from '../../support/quick-hall.ts';

async function play(request, description = {}) {
  const hall = await openHall({ devices: row(8), ...description });
  const run = hall.start({ medium: 'simulated', graph: 'path', ...request });
  const last = () => run.view.events.at(-1)?.text ?? '';
  const hear = (words: RegExp) => hall.until(() => words.test(last()));
  return { hall, run, last, hear };
}

test('it names who was crashed, who took over, and in how many slots', async () => {
  const { run, hear } = await play({ algorithm: 'levels', crash: 'needed-member@30' });
  await hear(/took over/);
  const [elected, crashed, mended] = run.view.events;
  const { states, stableAtSlot } = run.view;
  const [gone] = Object.keys(states).filter((name) => states[name] === 'away');
  const [lost, heir] = mended.nodes;
  expect(lost).toBe(gone);
  expect(elected.text).toMatch(/^\d members were elected, after \d+ slots\.$/);
  expect(crashed).toMatchObject({ slot: 30, text: `Node ${gone}, a member, was crashed.` });
  expect(states[heir]).toBe('mis');
  expect(mended.text).toBe(
    `${crashed.text} Node ${heir} took over, in ${stableAtSlot - 30} slots.`,
  );
});

test.each([1, 2, 3, 4, 5, 6, 7])(
  'the loss of a needed member always shows a repair (seed %i)',
  async (seed) => {
    const { hear, last } = await play({ algorithm: 'levels', crash: 'needed-member@30', seed });
    await hear(/took over|had to change/);
    expect(last()).toContain('took over');
  },
);

test('a crash that nobody feels is told as that', async () => {
  const { run, hear, last } = await play({ algorithm: 'levels' });
  await run.untilStable();
  const node = Object.keys(run.view.states).find((name) => run.view.states[name] === 'inactive');
  run.act({ action: 'crash', node });
  await hear(/crashed/);
  expect(last()).toBe(`Node ${node} was crashed. No other node had to change.`);
});

test.each([
  ['waves', {}, 'mis', /the leader, was crashed\. A follower never stands again/],
  ['distance', { input: { 0: 1 } }, undefined, /^Node 0 was crashed\. With no source/],
  ['collision-detect', { experiment: true, graph: 'clique' }, 'mis', /cannot mend/],
])('it says that %s cannot recover', async (algorithm, more, state, words) => {
  const { run, hear, last } = await play({ algorithm, ...more });
  await run.untilStable();
  const { states } = run.view;
  run.act({
    action: 'crash',
    node: Object.keys(states).find((name) => states[name] === state) ?? '0',
  });
  await hear(/crashed\. /);
  expect(last()).toMatch(words);
});

test('it says who waits and why, and the recording tells the same as the live run', async () => {
  const events = [{ device: 7, atS: 2, does: 'join' }];
  const { run, hear } = await play({ algorithm: 'wake-on-beep', graph: 'near:2' }, { events });
  await hear(/^Node 7 is not playing\. The algorithm takes no more nodes/);
  await run.untilStable();
  run.stop();
  const retold = new Story();
  for (const record of [run.digest.header, ...run.digest.nodes, ...run.records]) retold.add(record);
  expect(retold.events).toEqual(run.view.events);
});

test('a slot that comes again with more reports replaces what was told of it', () => {
  const story = new Story();
  const slot = (number, states, stableAtSlot) => ({
    type: 'slot',
    slot: number,
    states,
    actions: 'bl',
    verdict: { stableAtSlot, conflicts: [], uncovered: [] },
  });
  story.add({ type: 'header', rules: { algorithm: 'levels' } });
  for (const [seat, name] of ['Ada', 'Ben'].entries())
    story.add({ type: 'node', seat, name, plan: {} });
  for (const record of [
    slot(0, 'cc', null),
    slot(1, 'mi', 1),
    slot(1, 'mc', null),
    slot(2, 'mi', 2),
  ]) {
    story.add(record);
  }
  expect(story.events).toEqual([
    { slot: 2, text: 'Ada was elected, after 3 slots.', nodes: ['Ada'] },
  ]);
  expect(story.firstStable).toEqual({ slots: 3, nodes: 2, beepsPerNode: 1.5 });
});
