import { expect, test } from 'vitest';
import { profiles } from '../../../shared/sound/beep/profile.ts';
import { openHall } from '../../support/quick-hall.ts';

/** The corners of a floor of 8 by 6 m. */
const CORNERS = [
  [0, 0],
  [8, 0],
  [0, 6],
  [8, 6],
].map(([xM, yM]) => ({ xM, yM, speakerDb: -6, microphoneDb: 0, selfDb: 20 }));

async function electionAmong(description, request = {}) {
  const hall = await openHall(
    { devices: CORNERS, rt60S: 0.3, bodies: true, ...description },
    { air: 'samples' },
  );
  const run = hall.start(request);
  await run.untilStable();
  return run.view;
}

test('in a quiet room the beep is as short as its profile says', async () => {
  expect(await electionAmong({ noiseDb: -85 })).toMatchObject({ soundMs: 85, watching: [] });
});

test.each([
  ['in open air', {}, 224],
  ['on lanes', { graph: 'near:3' }, 350],
])('in noise the beep grows %s, and no beep is missed', async (_, request, soundMs) => {
  const view = await electionAmong({ noiseDb: -62 }, request);
  expect(view).toMatchObject({ soundMs, watching: [], channel: { missed: 0, falseAlarms: 0 } });
  expect(view.channel.beepsToHear).toBeGreaterThan(5);
});

test('a profile that allows no longer tones is played as it is', async () => {
  const profile = { ...profiles.audible, name: 'fixed', longestToneMs: undefined };
  expect((await electionAmong({ noiseDb: -70, profile })).soundMs).toBe(85);
});

test('a phone that is turned down watches, in a small group as in a hall', async () => {
  const devices = [...CORNERS, { xM: 4, yM: 3, speakerDb: -32, selfDb: 20 }];
  const { watching, channel } = await electionAmong({ devices, noiseDb: -70 });
  expect(watching).toMatchObject([{ name: '4', code: 'too-quiet' }]);
  expect(channel).toMatchObject({ missed: 0, falseAlarms: 0 });
});

test('if no phone hears another, each elects itself, and the host is told why', async () => {
  const { states, notes } = await electionAmong({ connects: () => false });
  expect(Object.values(states)).toEqual(['mis', 'mis', 'mis', 'mis']);
  expect(notes).toEqual([expect.stringContaining('No phone heard another')]);
});

test('the nodes of one laptop hear each other so well that their beep stays short', async () => {
  const devices = [{ nodes: 4, selfDb: 20 }];
  expect(await electionAmong({ devices, noiseDb: -62 })).toMatchObject({
    soundMs: 85,
    watching: [],
  });
});

test("a laptop's many nodes do not outvote the phones beside it", async () => {
  const devices = [{ xM: 4, yM: 3, nodes: 12, selfDb: 20 }, ...CORNERS.slice(0, 3)];
  expect((await electionAmong({ devices }, { graph: 'near:2' })).watching).toEqual([]);
});

test('a run that began with a short beep is held to lengthen it for a faint latecomer', async () => {
  const near = [0, 1, 2].map((at) => ({
    xM: at,
    yM: at % 2,
    speakerDb: 3,
    microphoneDb: 0,
    selfDb: 20,
  }));
  const far = { xM: 5, yM: 3, speakerDb: -9, microphoneDb: 0, selfDb: 20 };
  const events = [{ atS: 1, device: 3, does: 'join' }];
  const hall = await openHall(
    { devices: [...near, far], rt60S: 0.3, noiseDb: -62, events },
    { air: 'samples' },
  );
  const run = hall.start();
  await run.untilStable();
  expect(run.view.soundMs).toBe(85);
  await hall.until(() => run.livesOf(3).length === 1);
  await hall.pass(10);
  expect(run.view.soundMs).toBeGreaterThan(115);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0 } });
});
