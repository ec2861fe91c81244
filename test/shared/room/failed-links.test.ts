import { expect, test } from 'vitest';
import { FailedLinks } from '../../../shared/room/runs/failed-links.ts';
import { openHall, row } from '../../support/quick-hall.ts';

/** Node 0 listens to nodes 1 and 2, of which the first beeps. A mark of `m` is a missed beep. */
function after(marks: string) {
  const links = new FailedLinks(() => [1, 2]);
  for (const [slot, mark] of [...marks].entries()) {
    const heard = mark === 'm' ? '000' : '100';
    links.noteSlot({ slot, actions: 'lbl', heard, errors: `${mark}..` });
  }
  return links;
}

test.each([
  ['mm', []],
  ['m.m.m.m', []],
  ['mmm', [0, 1]],
  ['mm.mm', [0, 1]],
])('after the slots %s, the ends of failed links are %j', (marks, ends) => {
  expect(after(marks).ends).toEqual(ends);
});

test('a link has failed in both directions, until either end is measured again', () => {
  const links = after('mmm');
  expect(links.has(1, 0)).toBe(true);
  expect(links.has(0, 2)).toBe(false);
  links.forget(1);
  expect(links.has(0, 1)).toBe(false);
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
