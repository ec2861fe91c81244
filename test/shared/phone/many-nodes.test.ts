import { expect, test, vi } from 'vitest';
import { mixInto } from '../../../server/hall/sound/samples.ts';
import { beepPeak } from '../../../shared/sound/beep/beep.ts';
import { peakOf } from '../../../shared/sound/beep/waveform.ts';
import { openHall, row } from '../../support/quick-hall.ts';
import { membersOf } from '../../support/room.ts';

const onSamples = (devices) =>
  openHall({ devices, rt60S: 0.3 }, { air: 'samples', nameOf: () => {} });
const NO_ERROR = { missed: 0, falseAlarms: 0, skipped: 0, deaf: 0 };

test('twelve nodes of one page elect on a grid, after one self-test and one call', async () => {
  const hall = await onSamples([{ nodes: 12 }]);
  const { audio, phone } = hall.phones[0].page;
  const invitations = vi.fn();
  hall.phones[0].page.link.on('rollCall', invitations);
  const measure = vi.spyOn(audio, 'measure');
  const run = hall.start({ graph: 'grid:3x4' });
  await run.untilStable();

  expect(run.view).toMatchObject({ algorithm: 'levels', valid: true, channel: NO_ERROR });
  expect(run.view.edges).toHaveLength(17);
  expect(invitations).toHaveBeenCalledOnce();
  expect(invitations.mock.calls[0][0].plan.callers).toEqual([0, 0]);
  expect(measure.mock.calls.length).toBeLessThan(3 * (run.view.slot + 2));
  const shown = phone.nodes.map(({ identity, activity }) => [
    identity.value.name,
    activity.value.report.state,
  ]);
  expect(Object.fromEntries(shown)).toEqual(run.view.states);
});

test('with the speaker muted every node elects itself, and even 32 beeps at once do not clip', async () => {
  const hall = await onSamples([{ nodes: 32 }]);
  hall.room.configure({ volume: 1 });
  const run = hall.start({ graph: 'ring:32' });
  await run.untilStable();
  expect(membersOf(run.view).length).toBeLessThanOrEqual(16);

  const { audio } = hall.phones[0].page;
  hall.phones[0].hardware.speakerDb = -200;
  await hall.until(() => membersOf(run.view).length === 32);
  const play = vi.spyOn(audio, 'play');
  await hall.pass(2);
  const fromS = play.mock.calls[0][1];
  const sum = new Float32Array(3 * audio.sampleRate);
  for (const [samples, atS] of play.mock.calls) {
    mixInto(sum, samples, Math.round((atS - fromS) * audio.sampleRate), 1);
  }
  expect(peakOf(sum)).toBeGreaterThan(0.05);
  expect(peakOf(sum)).toBeLessThanOrEqual(beepPeak(1));
});

/** As Firefox's does on a busy laptop. The latency stays as it was. */
async function slipAudioClock(hall, { times, byMs, everyS }) {
  for (let slip = 0; slip < times; slip++) {
    hall.phones[0].hardware.clockErrorMs -= byMs;
    await hall.pass(everyS);
  }
}

test('a page whose audio clock keeps slipping does not go on skipping its beeps', async () => {
  const hall = await onSamples([{ nodes: 12, inputMs: 120, outputMs: 120 }]);
  const run = hall.start({ graph: 'grid:3x4' });
  await run.untilStable();
  await slipAudioClock(hall, { times: 4, byMs: 50, everyS: 0.5 });
  await slipAudioClock(hall, { times: 2, byMs: 20, everyS: 2.5 });
  const { skipped } = run.view.channel;
  expect(skipped).toBeGreaterThan(0);
  await slipAudioClock(hall, { times: 4, byMs: 20, everyS: 2.5 });
  expect(run.view.channel.skipped).toBe(skipped);
  expect(run.view).toMatchObject({ valid: true, complete: true });
});

test('with the speaker muted every node elects itself, though the audio clock slips now and then', async () => {
  const hall = await onSamples([{ nodes: 12 }]);
  const run = hall.start({ graph: 'grid:3x4' });
  await run.untilStable();
  hall.phones[0].hardware.speakerDb = -200;
  await slipAudioClock(hall, { times: 12, byMs: 20, everyS: 4 });
  expect(membersOf(run.view)).toHaveLength(12);
});

test('three devices play a graph of thirty', async () => {
  const hall = await onSamples(row(3).map((device) => ({ ...device, nodes: 10 })));
  const run = hall.start({ graph: 'grid:5x6' });
  await run.untilStable();
  await hall.pass(5);
  expect(run.view).toMatchObject({ valid: true, channel: NO_ERROR });
  expect(Object.keys(run.view.states)).toHaveLength(30);
});

test.each([
  ['in open air', { algorithm: 'room' }, (count) => expect(count).toBe(1)],
  ['among their nearest', { graph: 'near:2' }, (count) => expect(count).toBeGreaterThan(2)],
])('the nodes of one page elect %s', async (_, request, expectMembers) => {
  const hall = await onSamples([{ nodes: 9 }]);
  const run = hall.start(request);
  await run.untilStable();
  expect(run.view.channel).toMatchObject(NO_ERROR);
  expectMembers(membersOf(run.view).length);
});

test("one node's crash costs the others of its page nothing", async () => {
  const hall = await onSamples([{ nodes: 6 }]);
  const run = hall.start({ graph: 'ring:6' });
  await run.untilStable();
  const [member] = membersOf(run.view);
  run.act({ action: 'crash', node: member });
  await hall.until(() => run.view.states[member] === 'away' && run.view.stableAtSlot !== null);
  expect(run.view.channel).toMatchObject(NO_ERROR);
});

test('a page that comes late is called once for all its nodes, and they leave together', async () => {
  const events = [{ atS: 15, device: 5, does: 'join' }];
  const hall = await openHall({ devices: row(6, { 5: { nodes: 3 } }), events });
  const run = hall.start({ graph: 'near:2' });
  const late = ['5', '5 2', '5 3'];
  await hall.until(() => late.every((name) => /mis|inactive/.test(run.view.states[name])));
  expect(hall.shortCalls).toEqual([['5']]);

  hall.have(5, 'reload');
  await hall.until(() => late.every((name) => run.livesOf(name).length === 2));
  hall.room.removeNode('5 2');
  expect(hall.room.lobby.nodes.map(({ name }) => name)).toEqual(['0', '1', '2', '3', '4']);
});

test('a page that is loaded again with another number of nodes has that many', async () => {
  const hall = await openHall({ devices: [{ nodes: 4 }] });
  hall.phones[0].hardware.nodes = 2;
  hall.have(0, 'reload');
  await hall.pass(10);
  expect(
    hall.room.lobby.soundDevices.flatMap(({ nodes }) => nodes).map(({ name }) => name),
  ).toEqual(['0', '0 2']);
});

test('on the simulated medium, a page gives the run that as many bots give', async () => {
  const request = {
    algorithm: 'room',
    medium: 'simulated',
    graph: 'ring:32',
    slots: 60,
    slotMs: 1,
  };
  const [page, bots] = [
    await openHall({ devices: [{ nodes: 32 }] }),
    await openHall({ devices: [] }),
  ];
  const runs = [page.start(request), bots.start(request)];
  await Promise.all([page.until(() => runs[0].over), bots.until(() => runs[1].over)]);
  const [ofPage, ofBots] = runs.map(({ records }) => records.flatMap(({ states }) => states ?? []));
  expect(ofPage).toHaveLength(60);
  expect(ofPage).toEqual(ofBots);
});
