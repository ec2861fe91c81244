import { expect, onTestFinished, test } from 'vitest';
import { loadExperiment } from '../../../server/experiments/experiment.ts';
import { Journal } from '../../../server/experiments/journal.ts';
import { LiveTestbed } from '../../../server/experiments/live-testbed.ts';
import { RemoteRoom } from '../../../server/experiments/remote-room.ts';
import { scratchFolder } from '../../support/cli.ts';
import { experimentFile } from '../../support/experiments.ts';
import { openRoom } from '../../support/room.ts';

async function setUp(fields: string) {
  const room = await openRoom({ bots: 3 });
  onTestFinished(room.close);
  const experiment = await loadExperiment(
    experimentFile(`version: 1\nalgorithms: [room]\n${fields}`),
  );
  const journal = await Journal.open(scratchFolder(), experiment);
  const { signal } = new AbortController();
  const testbed = await LiveTestbed.open(
    new RemoteRoom(room.dashboardUrl),
    experiment,
    journal,
    signal,
  );
  const run = () =>
    testbed.runTrials(
      experiment.trials,
      () => expect.unreachable(),
      () => {},
    );
  return { room, journal, testbed, run };
}

test("somebody else's run is left alone", async () => {
  const { room, run } = await setUp('medium: simulated');
  const lecture = await room.start({ algorithm: 'room', medium: 'simulated' });
  await expect(run()).rejects.toThrow('Another run is going on');
  expect((await lecture.view()).status).toBe('running');
});

test('a run that the host stops gives no result', async () => {
  const { room, journal, run } = await setUp('medium: simulated\nslots: 100000');
  const refusal = expect(run()).rejects.toThrow(/stopped a run after \d+ of 100000/);
  await expect.poll(() => journal.lastStarted).toBeDefined();
  await room.call('POST', `${journal.lastStarted}/stop`);
  await refusal;
});

test('a crash too late for the run is a mistake, and no failed trial', async () => {
  const ready = setUp('medium: simulated\nslotMs: 1\nslots: 30\nadversary: {crash: 1%@25}');
  await expect(ready).rejects.toThrow(/line 5, slots: .* slot 25/);
});

test("the room takes the experiment's sound, and gets its own back", async () => {
  const { room, testbed, run } = await setUp('medium: acoustic\nvolume: 0.2');
  const { volume } = await room.room();
  await expect(run()).rejects.toThrow('No node is ready');
  expect((await room.room()).volume).toBe(0.2);
  await testbed.close();
  expect((await room.room()).volume).toBe(volume);
});

test('a link without its key, or with an old one, is explained', async () => {
  const { room } = await setUp('medium: simulated');
  expect(() => new RemoteRoom(room.joinUrl)).toThrow('#key=');
  await expect(new RemoteRoom(`${room.dashboardUrl}x`).request('GET', '/room')).rejects.toThrow(
    'refused the key',
  );
});
