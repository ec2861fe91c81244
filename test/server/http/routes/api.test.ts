import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hostOf, openRoom } from '../../../support/room.ts';

let room;
beforeAll(async () => {
  room = await openRoom({ bots: 3 });
});
afterAll(() => room.close());

const simulated = { algorithm: 'room', medium: 'simulated' };

test.each(['/room', '/runs', '/runs/x/recording'])('GET %s needs the host key', async (path) => {
  const stranger = hostOf({ apiUrl: room.apiUrl, hostKey: 'guess' });
  expect(await stranger.request('GET', path)).toEqual({
    status: 401,
    body: { error: expect.stringMatching(/host key/) },
  });
});

test.each([
  [{}, 400, /algorithm/],
  [{ ...simulated, algorithm: 'rom' }, 400, /room/],
  [{ ...simulated, slotms: 5 }, 400, /slotms/],
  [{ ...simulated, slots: 0 }, 400, /slots/],
  [{ ...simulated, graph: 'package.json' }, 400, /is not a graph/],
  [{ ...simulated, graph: 'clique:50000' }, 400, /nodes/],
  [{ ...simulated, graph: { names: ['a'], edges: [[0, 1]] } }, 400, /does not list/],
  [{ ...simulated, algorithm: 'luby', wake: 'staggered' }, 400, /same slot/],
  [{ algorithm: 'room', miss: 0.1 }, 400, /simulated medium/],
  [{ algorithm: 'room' }, 409, /No node is ready/],
])('POST /runs %j is refused, and the run under way goes on', async (body, status, error) => {
  const run = await room.start(simulated);
  expect(await room.request('POST', '/runs', body)).toMatchObject({
    status,
    body: { error: expect.stringMatching(error) },
  });
  expect((await run.view()).status).toBe('running');
});

test('no settings make the server fail', async () => {
  const value = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom('ring', 'grid', 'disk', 'beep', '0@3', 3, 0.5, true),
  );
  const field = fc.constantFrom(
    'seed',
    'graph',
    'slots',
    'slotMs',
    'set',
    'wake',
    'crash',
    'join',
    'miss',
    'repeat',
  );
  await fc.assert(
    fc.asyncProperty(fc.dictionary(field, value, { maxKeys: 2 }), async (settings) => {
      const { status, body } = await room.request('POST', '/runs', { ...simulated, ...settings });
      expect([201, 400]).toContain(status);
      expect(body.status).not.toBe('interrupted');
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a run id cannot name another file', async () => {
  expect((await room.request('GET', '/runs/..%2Fkeys/recording')).status).toBe(404);
});

test('an earlier run is answered from its recording, which holds no host key', async () => {
  const run = await room.start({ ...simulated, graph: 'path', slots: 40, slotMs: 1 });
  await expect.poll(run.view).toMatchObject({ status: 'finished' });
  const live = await run.view();
  await room.start(simulated);
  expect(await run.view()).toEqual(live);
  expect((await room.call('GET', '/runs')).runs).toContainEqual(
    expect.objectContaining({ id: run.id, status: 'finished' }),
  );
  expect(JSON.stringify(await run.records())).not.toContain(room.hostKey);
});

test('pages allow only their own scripts, and send no referrer', async () => {
  const { headers } = await fetch(room.joinUrl);
  expect(headers.get('Content-Security-Policy')).toContain("default-src 'self'");
  expect(headers.get('Referrer-Policy')).toBe('no-referrer');
});

test('an uploaded graph can be run', async () => {
  const upload = await fetch(`${room.apiUrl}/graphs?name=friends.csv`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${room.hostKey}` },
    body: 'source,target\nAda,Bo\nBo,Cy\nCy,Di\n',
  });
  const { names, edges } = await upload.json();
  expect(names).toEqual(['Ada', 'Bo', 'Cy', 'Di']);
  const run = await room.start({ ...simulated, graph: { names, edges } });
  expect((await run.view()).edges).toHaveLength(3);
});
