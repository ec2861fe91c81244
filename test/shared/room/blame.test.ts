import { expect, test } from 'vitest';
import { replay } from '../../../server/analysis/replay.ts';
import { twinOf } from '../../../server/analysis/twin.ts';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { openHall, row } from '../../support/quick-hall.ts';
import { membersOf } from '../../support/room.ts';

async function elected(request) {
  const hall = await openHall({ devices: row(6) });
  // A simulated run writes its header as it starts.
  const records = [];
  hall.room.runs.on('record', (record) => records.push(record));
  const run = Object.assign(hall.start({ algorithm: 'levels', ...request }), { records });
  await run.untilStable();
  await hall.pass(3);
  return { hall, run, member: membersOf(run.view)[0] };
}

test.each([0, 0.1, 0.25])(
  'on the simulated medium, a member that drops out %f s into a slot causes no false alarm',
  async (intoS) => {
    const { hall, run, member } = await elected({ medium: 'simulated', graph: 'clique' });
    await hall.pass(intoS);
    const { lobby } = hall.room;
    const { device } = lobby.find(member);
    const { link } = device;
    lobby.disconnect(device, link);
    await hall.pass(3);
    lobby.connect(device, link);
    await hall.pass(7);
    run.stop();
    expect(run.view.channel).toMatchObject({ falseAlarms: 0, missed: 0 });
    expect((await replay(run.records, algorithms)).matches).toBe(true);
    expect((await twinOf(run.records, algorithms)).summary).not.toContain('no neighbour sent');
  },
);

test.each([0, 0.1, 0.2, 0.3, 0.4])(
  'by sound, the twin names a crash %f s into a slot, and blames no listener',
  async (intoS) => {
    const { hall, run, member } = await elected({ graph: 'near:2' });
    await hall.pass(intoS);
    run.act({ action: 'crash', node: member });
    await hall.pass(15);
    run.stop();
    const { summary, departure } = await twinOf(run.records, algorithms);
    expect(summary).toMatch(new RegExp(`^Crashed, in the twin too: ${member} in slot \\d+\\.`));
    expect(departure).toBeUndefined();
  },
);

test.each(['0@12', 'member@20'])('the twin names the scheduled crash %s', async (crash) => {
  const { hall, run } = await elected({ medium: 'simulated', graph: 'ring', crash, slots: 40 });
  await hall.until(() => run.over);
  const [node] = Object.entries(run.view.states).find(([, state]) => state === 'away');
  const slot = Number(crash.split('@')[1]);
  expect((await twinOf(run.records, algorithms)).crashes).toEqual([{ node, slot }]);
});

test('the twin names no crash that found no member', async () => {
  const { hall, run, member } = await elected({ medium: 'simulated', crash: 'member@0' });
  hall.have(member, 'leave');
  await hall.pass(5);
  run.stop();
  expect((await twinOf(run.records, algorithms)).crashes).toEqual([]);
});

test('distances are not solved once their only source has crashed', async () => {
  const request = { algorithm: 'distance', medium: 'simulated', graph: 'ring', input: { 0: 1 } };
  const { hall, run } = await elected(request);
  run.act({ action: 'crash', node: '0' });
  await hall.pass(20);
  expect(run.view).toMatchObject({ valid: false, stableAtSlot: null, outputs: { 3: null } });
});
