import { expect, test } from 'vitest';
import { LinkWatch } from '../../../shared/room/runs/link-watch.ts';
import { openHall, row } from '../../support/quick-hall.ts';

/** Node 0 listens to nodes 1 and 2, of which the first beeps. A beep is missed (m), faint (f) or good. */
function after(beeps: string) {
  const watch = new LinkWatch({
    neighboursOf: () => [1, 2],
    expectedLevelDb: () => -50,
  });
  for (const [slot, beep] of [...beeps].entries()) {
    const [heard, errors] = beep === 'm' ? ['000', 'm..'] : ['100', '...'];
    watch.noteSlot({ slot, actions: 'lbl', heard, errors, levelDb: [beep === 'f' ? -65 : -52] });
  }
  return watch;
}

test.each([
  ['mm', [], []],
  ['m.m.f.m', [], []],
  ['mmm', [0, 1], [[0, 1]]],
  ['mm.fm', [0, 1], [[0, 1]]],
  ['fff', [0, 1], []],
])('after the beeps %s, %j are in doubt and the links %j have failed', (beeps, doubted, failed) => {
  const watch = after(beeps);
  expect([0, 1, 2].filter((index) => watch.isInDoubt(index))).toEqual(doubted);
  expect(watch.failed).toEqual(failed);
});

test('a link has failed until either end is measured again', () => {
  const watch = after('mmm');
  watch.forget(1);
  expect(watch.failed).toEqual([]);
  expect(watch.isInDoubt(0)).toBe(false);
});

test('on samples, a phone that falls deaf loses the link at once, and does not wait for its call', async () => {
  let deaf: number | undefined;
  const connects = (_: number, to: number) => to !== deaf;
  const hall = await openHall({ devices: row(7), rt60S: 0.2, connects }, { air: 'samples' });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  await hall.pass(5);
  const { name } = hall.phones.find((phone) => run.view.states[phone.name] === 'inactive');
  const linkCount = () => run.view.edges.filter((edge) => edge.includes(name)).length;
  const before = linkCount();
  deaf = Number(name);
  await hall.until(() => linkCount() < before);
  expect(run.view.channel.missed).toBeLessThanOrEqual(6);
});
