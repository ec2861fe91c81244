import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeWav } from '../../../server/formats/audio/write.ts';
import { readResponse } from '../../../server/formats/settings/response-file.ts';
import { loadRoom } from '../../../server/formats/settings/room-file.ts';
import { beeproom, scratchFile } from '../../support/cli.ts';
import { row } from '../../support/quick-hall.ts';

function roomFile(text: string) {
  return scratchFile('room.yaml', text);
}

test('elects one member in each of two corners that are out of reach', async () => {
  const devices = [0, 0.5, 1, 20, 20.5, 21].map((xM) => ({ xM, yM: 0 }));
  const room = roomFile(JSON.stringify({ devices, rt60S: 0, gainSpreadDb: 0, reach: 0.6 }));
  const { stdout } = await beeproom('sim', '--algorithm', 'room', '--room', room, '--json');
  const { simulated, failed, runs } = JSON.parse(stdout);
  expect({ simulated, failed }).toEqual({ simulated: true, failed: 0 });
  expect(runs[0].mis.map((name) => Number(name) < 3)).toEqual([true, false]);
});

test.each([
  ['room', 'in open air'],
  ['collision-detect', 'on lanes'],
])('says that %s with no graph runs %s', async (algorithm, mode) => {
  const room = roomFile(JSON.stringify({ devices: row(2), rt60S: 0 }));
  const { stdout } = await beeproom('sim', '--algorithm', algorithm, '--room', room, '--hold', '2');
  expect(stdout).toContain(`in the room model, ${mode}, simulated.`);
});

test('refuses an overlay of another size than the room', async () => {
  const { code, stderr } = await beeproom(
    'sim',
    '--algorithm',
    'room',
    '--room',
    '3',
    '--graph',
    'ring:5',
  );
  expect(code).toBe(2);
  expect(stderr).toContain('5 nodes and the room 3 devices');
});

test.each([
  ['devices: 3\nrt60: 1', 'rt60'],
  ['devices: 0', 'devices'],
  ['devices: [{inputMs: -1}]', 'inputMs'],
  ['devices: 2\nsteps: [{device: 2, slot: 5}]', 'device 2'],
  ['devices: 2\npaths: [{between: [0, 2], impulseResponse: a.wav}]', 'device 2'],
  ['devices: 2\npaths: [{between: [1, 1], impulseResponse: a.wav}]', 'two different devices'],
  ['devices: 2\npaths: [{between: [0, 1], impulseResponse: a.wav}]', 'a.wav'],
  ['devices: 2\nevents: [{atS: 1, device: 2, does: leave}]', 'device 2'],
  ['devices: 2\nevents: [{atS: 1, device: 1, does: stall}]', 'forS'],
  ['devices: 2\nevents: [{atS: 1, device: 1, does: sneeze}]', 'does'],
  ['devices: 1\nevents: [{atS: 1, device: 0, does: join}]', 'must be there at Start'],
  ['devices: 2\nnetwork: wifi', 'venue'],
  ['devices: 2\nnoise: missing.wav', 'no such file'],
])('names what is wrong with %j', async (text, cause) => {
  await expect(loadRoom(roomFile(text))).rejects.toThrow(cause);
});

test('near:K gives the map, the links and the length of the sound', async () => {
  const devices = [0, 1, 2.5, 5].map((xM) => ({ xM, yM: 0 }));
  const room = roomFile(JSON.stringify({ devices, rt60S: 0.2 }));
  const args = ['--room', room, '--graph', 'near:1', '--hold', '4', '--json'];
  const { positions, runs } = JSON.parse(
    (await beeproom('sim', '--algorithm', 'levels', ...args)).stdout,
  );
  expect(Math.abs(positions[0][0] - positions[3][0])).toBeCloseTo(5, 0);
  expect(runs).toMatchObject([
    {
      edges: [
        ['0', '1'],
        ['1', '2'],
        ['2', '3'],
      ],
      soundMs: 173,
      slots: expect.any(Number),
    },
  ]);
});

test('a room file with events gives the times and the map, and a recording that is labelled simulated', async () => {
  const devices = row(5);
  const events = [{ atS: 3, device: 4, does: 'join' }];
  const room = roomFile(JSON.stringify({ devices, events, rt60S: 0.2, network: 'venue' }));
  const path = scratchFile('run.jsonl', '');
  const args = ['--room', room, '--graph', 'near:3', '--hold', '4', '--record', path, '--json'];
  const [run] = JSON.parse((await beeproom('sim', '--algorithm', 'auto', ...args)).stdout).runs;
  expect(run).toMatchObject({
    algorithm: 'levels',
    nodes: 5,
    map: { placed: 5, trueNeighbours: 1 },
  });
  expect(run.map.medianErrorM).toBeLessThan(0.3);
  expect(run.startToStableS).toBeGreaterThan(4);
  expect(run.heldS).toBe(0);
  const [header] = readFileSync(path, 'utf8').split('\n');
  expect(JSON.parse(header)).toMatchObject({ medium: 'simulated', model: 'room-model' });
  expect((await beeproom('replay', path)).code).toBe(0);
});

test('auto is refused where no devices can choose it', async () => {
  const { code, stderr } = await beeproom('sim', '--algorithm', 'auto', '--graph', 'ring:4');
  expect(code).toBe(2);
  expect(stderr).toContain('Give a room');
});

test('near:K is refused where there are no seats', async () => {
  const { code, stderr } = await beeproom('sim', '--algorithm', 'room', '--graph', 'near:4');
  expect([code, stderr]).toEqual([2, expect.stringContaining('needs a room')]);
});

test.each([
  'hz,db\n8000,-6.5\n4000,0\n',
  '\uFEFFFrequency;Level\r\n4000;0\r\n8000;-6,5\r\n',
  '* measured\n4000 0 12\n8000 -6.5 90',
  'db,hz\n0,4000\n-6.5,8000',
])('a device takes its response from the table %j', async (table) => {
  const speakerResponse = scratchFile('speaker.csv', table);
  const { description } = await loadRoom(
    roomFile(JSON.stringify({ devices: [{ speakerResponse }] })),
  );
  expect(description.devices[0].speakerResponse).toEqual([
    [4000, 0],
    [8000, -6.5],
  ]);
});

test('a response is also read from an impulse response, and a bad row is named', async () => {
  const path = scratchFile('microphone.wav', '');
  await writeWav(path, { sampleRate: 48_000, frames: 2, blocks: [Float32Array.of(0.4, 0.4)] });
  const response = await readResponse(path);
  const [lowDb, highDb] = [0, 16_000].map((hz) => response.find(([at]) => at >= hz)[1]);
  expect(lowDb - highDb).toBeCloseTo(6, 0);
  await expect(readResponse(scratchFile('a.csv', 'hz,db\n1,2\n3,loud'))).rejects.toThrow('line 3');
});

test('a measured path that is too long for its room is refused, and fits a larger one', async () => {
  const impulseResponse = scratchFile('late.wav', '');
  const samples = new Float32Array(9600).fill(0.5, 4800, 4801);
  await writeWav(impulseResponse, { sampleRate: 48_000, frames: 9600, blocks: [samples] });
  const room = { devices: 2, paths: [{ between: [0, 1], impulseResponse }] };
  await expect(loadRoom(roomFile(JSON.stringify(room)))).rejects.toThrow('sound travels 34 m');
  const { description } = await loadRoom(roomFile(JSON.stringify({ ...room, widthM: 40 })));
  expect(description.paths).toHaveLength(1);
});

test('a SOFA file is named', async () => {
  const impulseResponse = scratchFile('hall.sofa', Buffer.from('\x89HDF\r\n', 'latin1'));
  const room = roomFile(JSON.stringify({ devices: 2, impulseResponse }));
  await expect(loadRoom(room)).rejects.toThrow('is a SOFA or HDF5 file');
});
