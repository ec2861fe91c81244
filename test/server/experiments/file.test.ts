import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadExperiment } from '../../../server/experiments/experiment.ts';
import { experimentJsonSchema } from '../../../server/experiments/schema.ts';
import { InputError } from '../../../shared/input-error.ts';
import { experimentFile, VERSION_1 } from '../../support/experiments.ts';

const BASE = 'version: 1\nalgorithms: [room]\ngraphs: [ring:5]\n';
const STUDY = 'version: 1\nmedium: room-model\nroom: 3\nsensing:\n  - ';
const fingerprintOf = async (path: string) => (await loadExperiment(path)).fingerprint;

test('the published schema is current; "npm run schema" renews it', () => {
  const published = createRequire(import.meta.url)('beeproom/experiment.schema.json');
  expect(published).toEqual(experimentJsonSchema());
});

test.each([
  [`${BASE}repeets: 3`, /line 4, repeets: .* mean "repeats"/],
  [`${BASE}trials: 3`, /line 4, trials: .* mean "repeats"/],
  [`${BASE}parameters: {wins: 2}`, /line 4, parameters: .* mean "set"/],
  [`${BASE}medium: room_model`, /line 4, medium: .* mean "room-model"/],
  [`${BASE}set:\n  win: 2`, /line 5, set.win: .* mean "wins"/],
  [`${BASE}set: {c: 2}`, /line 4, set.c: None of these algorithms .* wins/],
  [`${BASE}sweep:\n  set:\n    wins: [1, 0]`, /line 6, sweep.set.wins: .* not 0/],
  [`${BASE}sweep:\n  miss:\n    - 0\n    - 2`, /line 7, sweep.miss\[1\]: Give at most 1/],
  [`${BASE}sweep: {miss: [0]}\nadversary: {miss: 0}`, /line 4, sweep.miss: This is also fixed/],
  [`${BASE}sweep: {size: [4]}`, /line 4, sweep.size: No graph has an N/],
  [`${BASE}adversary:\n  crash: 9@5`, /line 5, adversary.crash: .* names "9"/],
  [`${BASE}adversary: {wake: host}`, /line 4, adversary.wake: .* only a live room/],
  [`${BASE}adversary: {wake: beep}`, /line 2, algorithms: .*adversary.experiment: true/],
  [`${BASE}volume: 0.5`, /line 4, volume: This needs the medium room-model or acoustic/],
  [`${BASE}radius: 2`, /line 4, radius: This is for a file of positions/],
  [`${BASE}seeds: [1, 1]`, /line 4, seeds: A seed is listed twice/],
  [`${BASE}seeds: [1, 2]\nrepeats: 1000000`, /line 5, repeats: .* over 1000000 trials/],
  [`${BASE}medium: simulated\nslots: 5`, /line 5, slots: .* too short/],
  [`${BASE}medium: room-model\nroom: 4`, /line 3, graphs\[0\]: .* 5 nodes and the room 4/],
  [`${BASE}medium: acoustic\nprofile: audibel`, /line 5, profile: .* mean "audible"/],
  [`${BASE}medium: acoustic\nsensing:\n  - study: link`, /line 6, sensing\[0\].study: .* "links"/],
  [
    'version: 1\nalgorithms:\n  - room\n  - lubi\ngraphs: [ring:5]',
    /line 4, algorithms\[1\]: .* mean "luby"/,
  ],
  ['version: 1\nalgorithms: [room]\ngraphs: [gnp:9,0.5]', /line 3, graphs\[1\]: .* Quote/],
  ['version: 1\nalgorithms: [room]\ngraphs: [no.dot]', /line 3, graphs\[0\]: .* no such file/],
  ['algorithms: [room]', /line 1, version: This field is missing/],
  [`${BASE}miss: 0.1`, /line 4, miss: This belongs under "adversary"/],
  [`${STUDY}{study: links, senders: [0]}`, /senders\[0\]: Put it in quotes, as in "0"/],
  [`${STUDY}{study: links, senders: ["3"]}`, /line 5, sensing\[0\]: .* is called "3"/],
  [`${STUDY}links`, /line 5, sensing\[0\]: Give names with values/],
  ['version: 1', /nothing to run/],
  ['version: 2\nnovelty: 1', /format version 2, .* Update beeproom/],
])('the mistake in %j is named', async (text, message) => {
  await expect(loadExperiment(experimentFile(text))).rejects.toThrow(message);
});

test('the fingerprint follows the content of a graph file, and not the form or the title', async () => {
  const yaml = experimentFile('version: 1\nalgorithms: [room]\ngraphs: [hall.csv]');
  const [json, graph] = [join(dirname(yaml), 'same.json'), join(dirname(yaml), 'hall.csv')];
  writeFileSync(json, JSON.stringify({ title: 'Hall', ...parse(readFileSync(yaml, 'utf8')) }));
  writeFileSync(graph, 'source,target\na,b\nb,c');
  const before = await fingerprintOf(yaml);
  expect(await fingerprintOf(json)).toBe(before);
  writeFileSync(graph, 'source,target\na,b\na,c');
  expect(await fingerprintOf(yaml)).not.toBe(before);
});

test('a file in Windows-1252 is read', async () => {
  const path = experimentFile('');
  writeFileSync(path, `${BASE}title: Café`, 'latin1');
  expect(await loadExperiment(path)).toMatchObject({
    title: 'Café',
  });
});

test('a damaged file is read or refused, and never crashes the reader', async () => {
  const text = readFileSync(VERSION_1, 'utf8');
  const path = experimentFile(text);
  const scrap = fc.constantFrom('', ':', '[', '{', '\n', '- ', '*a', '"', 'null', '-1', 'N', '#');
  await fc.assert(
    fc.asyncProperty(fc.nat(text.length), fc.nat(12), scrap, async (at, length, other) => {
      writeFileSync(path, text.slice(0, at) + other + text.slice(at + length));
      await loadExperiment(path).catch((error) => expect(error).toBeInstanceOf(InputError));
    }),
    { seed: 1, numRuns: 60 },
  );
});
