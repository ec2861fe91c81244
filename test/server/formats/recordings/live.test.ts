import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { replay } from '../../../../server/analysis/replay.ts';
import { readRecording } from '../../../../server/formats/recordings/read.ts';
import { version } from '../../../../server/runtime/version.ts';
import { algorithms } from '../../../../shared/beeping/algorithms/registry.ts';
import { CLI, scratchFile, scratchFolder } from '../../../support/cli.ts';
import { openRoom } from '../../../support/room.ts';

async function startRun(settings: object) {
  const room = await openRoom({ bots: 5 });
  onTestFinished(room.close);
  const run = await room.start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'ring:5',
    seed: 3,
    slotMs: 1,
    ...settings,
  });
  const slot = async () => (await run.view()).slot;
  const route = (path: string) => room.request('GET', `/runs/${run.id}/${path}`);
  return {
    ...run,
    route,
    async advance(slots: number) {
      const goal = (await slot()) + slots;
      await expect.poll(slot).toBeGreaterThanOrEqual(goal);
    },
    async replayed() {
      await run.stop();
      const path = scratchFile('run.jsonl', await run.recording());
      return replay(readRecording(path), algorithms);
    },
  };
}

test('a run in which the host wakes, crashes and revives nodes replays, and equals its twin', async () => {
  const run = await startRun({ wake: 'host' });
  await run.advance(2);
  const names = Object.keys((await run.view()).states);
  for (const node of names) await run.act('wake', { node });
  await run.advance(40);
  await run.act('crash', { node: names[0] });
  await run.advance(10);
  await run.act('revive', { node: names[0] });
  await run.advance(40);

  expect(await run.replayed()).toMatchObject({ matches: true, nodes: 5, complete: true });
  const records = await run.records();
  expect(records[0]).toMatchObject({ product: version, seed: 3, rules: { wake: 'host' } });
  expect(records.flatMap(({ action }) => action?.action ?? []).slice(-3)).toEqual([
    'wake',
    'crash',
    'revive',
  ]);
  expect((await run.route('export/html')).body).toContain(`<td>crash ${names[0]}</td>`);
  const { body: twin } = await run.route('twin');
  expect(twin.departure).toBeUndefined();
  expect(twin.ideal).toEqual(twin.recorded);
});

test("on a noisy medium the twin departs at the referee's first error, and results download", async () => {
  const run = await startRun({ falseAlarm: 0.05 });
  await run.advance(60);
  expect((await run.replayed()).matches).toBe(true);
  const { slot } = (await run.records()).find(({ errors }) => errors?.includes('f'));
  expect((await run.route('twin')).body.departure).toMatchObject({ slot, cause: 'false-alarm' });

  expect((await run.route('export/csv')).body).toContain(',false-alarm,');
  expect((await run.route('export/graphml')).body.match(/<edge /g)).toHaveLength(5);
  expect((await run.route('export/html')).body).toContain('room on the simulated medium');
  expect((await run.route('export/pdf')).status).toBe(404);
});

test("the report's command feeds the run's rules, graph and error rates back into sim", async () => {
  const run = await startRun({ miss: 0.2, set: { wins: 2 }, sizeBound: 9, crash: 'Fox @ 10' });
  await run.advance(60);
  const { states, channel } = await run.stop();
  const cwd = scratchFolder();
  writeFileSync(join(cwd, `${run.id}.graphml`), (await run.route('export/graphml')).body);
  const [, command] = /<pre>beeproom (.*)<\/pre>/.exec((await run.route('export/html')).body)!;

  const output = execSync(`"${process.execPath}" "${CLI}" ${command} --hold 5 --per-node --json`, {
    cwd,
  });
  const { settings, runs } = JSON.parse(output.toString());
  expect(settings).toMatchObject({ set: { wins: 2 }, sizeBound: 9, crash: 'Fox @ 10' });
  expect(settings.miss).toBeCloseTo(channel.missed / channel.beepsToHear, 2);
  expect(runs[0].perNode.map(({ name }) => name)).toEqual(Object.keys(states));
});

test('a damaged recording is listed with its damage, and with no facts made up', async () => {
  const dataFolder = scratchFolder();
  const room = await openRoom({ dataFolder });
  onTestFinished(room.close);
  writeFileSync(join(dataFolder, 'recordings/old.jsonl'), 'rubbish\n');
  const damage = expect.stringMatching(/line 1: This is not the header/);
  expect((await room.call('GET', '/runs')).runs).toEqual([
    { id: 'old', status: 'interrupted', damage, nodes: 0, valid: false },
  ]);
  expect((await room.request('GET', '/runs/old/export/csv')).body).toEqual({ error: damage });
});
