import { expect, test, vi } from 'vitest';
import { levels } from '../../../shared/beeping/algorithms/levels.ts';
import { openHall, row } from '../../support/quick-hall.ts';
import { membersOf } from '../../support/room.ts';

const own = { ...levels, name: 'own' };

test.each([
  ['quick', 'levels'],
  ['quick', 'own'],
  ['samples', 'own'],
])(
  'on the %s air, an exception from its audio costs a phone one life of %s',
  async (air, algorithm) => {
    const hall = await openHall({ devices: row(4), rt60S: 0 }, { air, algorithm: own });
    const run = hall.start({ algorithm, graph: 'near:2' });
    await run.untilStable();
    const [member] = membersOf(run.view);
    hall.phones[member].page.audio.throwsOnce = true;
    await hall.until(() => run.livesOf(member).length === 2);
    await hall.until(() => run.view.states[member] !== 'away' && run.view.stableAtSlot !== null);
    expect(run.phase.status).toBe('running');
  },
);

test('a phone whose audio throws again and again says so, and the others elect without it', async () => {
  const hall = await openHall({ devices: row(4) });
  const run = hall.start({ graph: 'near:2' });
  const { page } = hall.phones[0];
  await hall.until(() => {
    page.audio.throwsOnce = true;
    if (
      run.phase.status === 'running' &&
      !run.phase.held &&
      page.phone.setup.value.step === 'ready'
    ) {
      run.act({ action: 'roll-call' });
    }
    return page.phone.setup.value.step === 'failed';
  });
  expect(page.phone.setup.value).toEqual({ step: 'failed', fault: 'audio-failed' });
  await run.untilStable();

  // After a tap, it mends an exception by itself again.
  page.phone.join('');
  await hall.until(() => page.phone.setup.value.step === 'ready');
  page.audio.trouble.threw();
  await hall.pass(5);
  expect(page.phone.setup.value.step).toBe('ready');
});

test("an exception from the host's own algorithm ends the run, with its message", async () => {
  const broken = {
    ...own,
    run() {
      throw new Error('Off by one.');
    },
  };
  const hall = await openHall({ devices: row(2) }, { algorithm: broken });
  const run = hall.start({ algorithm: 'own' });
  await hall.until(() => run.over);
  expect(run.phase).toMatchObject({ status: 'interrupted', error: 'Off by one.' });
});

test('a phone that was cut off while it set its clock finishes by itself once it is back', async () => {
  const hall = await openHall({ devices: row(2), events: [{ atS: 0, device: 1, does: 'join' }] });
  hall.have(1, 'join');
  await hall.pass(0.2);
  hall.have(1, 'stall', { forS: 40 });
  const { setup } = hall.phones[1].page.phone;
  await hall.until(() => setup.value.fault === 'no-connection');
  await hall.until(() => setup.value.step === 'ready');
});

test('a page whose welcome is lost does not join twice', async () => {
  const hall = await openHall({ devices: row(2), events: [{ atS: 0, device: 1, does: 'join' }] });
  hall.room.lobby.once('connect', () => hall.have(1, 'stall', { forS: 7 }));
  hall.have(1, 'join');
  await hall.pass(20);
  expect(hall.room.lobby.devices.map(({ name, readiness }) => `${name} ${readiness}`)).toEqual([
    '0 ready',
    '1 ready',
  ]);
});

test('a phone that gives up a simulated run while it waits for the microphone still becomes ready', async () => {
  const hall = await openHall({ devices: row(2) });
  const { phone } = hall.phones[0].page;
  hall.phones[0].promptS = 60;
  phone.join('');
  await hall.pass(1);
  hall.start({ medium: 'simulated' });
  await hall.until(() => hall.screenOf(0).kind === 'running');
  hall.have(0, 'stall', { forS: 40 });
  await hall.until(() => hall.screenOf(0).kind === 'waiting');
  await hall.pass(60);
  expect(phone.setup.value).toEqual({ step: 'ready' });
});

test('a phone that is crashed just before its turn in a roll call still calls', async () => {
  const hall = await openHall({ devices: row(4) });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  run.act({ action: 'roll-call' });
  const { phone, audio } = hall.phones[0].page;
  await hall.until(() => phone.activity.value.kind === 'roll-call');
  const silence = vi.spyOn(audio, 'silence');
  run.act({ action: 'crash', node: '0' });
  await hall.until(() => !run.phase.held);
  expect(silence).not.toHaveBeenCalled();
  expect(phone.setup.value).toEqual({ step: 'ready' });
});

test('a phone that is removed while it is out of touch plays when it has come back', async () => {
  const hall = await openHall({ devices: row(5), events: [{ atS: 55, device: 4, does: 'join' }] });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  hall.have(0, 'stall', { forS: 70 });
  await hall.pass(7);
  hall.room.removeNode('0');
  await hall.until(() => run.livesOf(0).length === 2, 200);
  expect(run.livesOf(0)).toMatchObject([
    { seat: 0, life: 0 },
    { seat: 4, life: 0 },
  ]);
  await hall.pass(10);
  expect(run.view.states[0]).not.toBe('away');
  expect(hall.screenOf(0).kind).toBe('running');
});

test('a phone whose output dies after its self-test opens its audio again, and enters the run', async () => {
  const hall = await openHall({ devices: row(3), rt60S: 0 }, { air: 'samples' });
  hall.phones[1].page.audio.play = () => true;
  const run = hall.start({ graph: 'near:1' });
  await hall.until(() => run.livesOf(1).length > 0);
  expect(run.livesOf(1)[0].plan.firstSlot).toBeGreaterThan(0);
});

test('a phone that is muted after its self-test is told so', async () => {
  const hall = await openHall({ devices: row(3), rt60S: 0 }, { air: 'samples' });
  const { hardware, page } = hall.phones[1];
  hardware.speakerDb = -200;
  hall.start();
  await hall.until(() => page.phone.setup.value.step === 'failed');
  expect(page.phone.setup.value.fault).toBe('silent-speaker');
});
