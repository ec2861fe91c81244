import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readRecording } from '../../../../server/formats/recordings/read.ts';
import { LIMITS } from '../../../../shared/limits.ts';
import { algorithmFile, algorithmText } from '../../../support/algorithm-files.ts';
import { scratchFile } from '../../../support/cli.ts';
import { next, openRoom, socketNode } from '../../../support/room.ts';

let room;
beforeAll(async () => {
  room = await openRoom({ bots: 2 });
});
afterAll(() => room.close());

async function joined(name?: string) {
  const node = socketNode(room.joinUrl, { name }, { reconnection: false });
  onTestFinished(node.close);
  await node.welcome;
  await node.socket.emitWithAck('clock');
  return node.socket;
}

test('whatever a node claims in well-formed reports, the others do as they would without it', async () => {
  const settings = { algorithm: 'room', medium: 'simulated', seed: 1, slots: 30, slotMs: 1 };
  async function botsIn(run) {
    await expect.poll(run.view).toMatchObject({ status: 'finished' });
    const path = scratchFile('run.jsonl', await run.recording());
    const columns = [];
    for await (const { type, actions, heard, states } of readRecording(path)) {
      if (type === 'slot') columns.push([actions, heard, states].map((all) => all.slice(0, 2)));
    }
    return columns;
  }
  const graph = { names: ['a', 'b', 'liar'], edges: [[0, 1]] };
  const undisturbed = await botsIn(await room.start({ ...settings, graph }));

  const claim = fc.record({
    slot: fc.oneof(fc.nat(40), fc.maxSafeNat()),
    action: fc.constantFrom('beep', 'listen', 'skipped'),
    heard: fc.constantFrom(true, false, null),
    state: fc.constantFrom('asleep', 'inactive', 'competing', 'mis', 'away'),
    levelDb: fc.integer({ min: -10_000, max: 10_000 }),
    seat: fc.nat(1),
  });
  const lies = fc.sample(fc.array(claim, { minLength: 1 }), { seed: 1, numRuns: settings.slots });
  const liar = (await joined('liar')).off('slot').off('run');
  const lie = (runId, slot, reports) =>
    liar.emit('reports', { runId, life: 0, reports, next: { slot, beeps: true } });
  liar.once('run', ({ id }) => {
    lie(id, 0, []);
    liar.on('slot', ({ slot }) => lie(id, slot + 1, [...lies[slot], { ...lies[slot][0], slot }]));
  });
  expect(undisturbed).toHaveLength(settings.slots);
  expect(await botsIn(await room.start({ ...settings, graph }))).toEqual(undisturbed);
  expect(liar.connected).toBe(true);
});

describe("in a run of the host's own file", () => {
  async function runOn(names: string[], file = algorithmFile('for (;;) yield BEEP;')) {
    const own = await openRoom({ algorithmFiles: [file] });
    const nodes = names.map((name) => socketNode(own.joinUrl, { name }));
    onTestFinished(() => Promise.all([...nodes.map((node) => node.close()), own.close()]));
    await expect
      .poll(async () => Object.values(await own.statuses()))
      .toEqual(['failed', 'failed']);
    const run = await own.start({ algorithm: 'mine', medium: 'simulated', slotMs: 5 });
    const fail = (at: number, message: string) =>
      nodes[at].socket.emit('algorithmFault', { runId: run.id, message });
    return { run, fail, nodes };
  }

  test('an output on which the check throws ends no run', async () => {
    const problem =
      "problem: { name: 'words', check: (all) => all.every((one) => !one?.startsWith('x')) },";
    const file = scratchFile('mine.ts', algorithmText().replace('name:', `${problem} name:`));
    const { run, nodes } = await runOn(['Ada', 'Ben'], file);
    const { socket } = nodes[0];
    socket.off('slot').on('slot', ({ slot }) => {
      const report = { slot, action: 'listen', heard: false, state: 'competing', output: 7 };
      socket.emit('reports', { runId: run.id, life: 0, reports: [report] });
    });
    await expect.poll(run.view).toMatchObject({
      status: 'running',
      valid: false,
      notes: [expect.stringMatching(/startsWith.* Such slots count as not solved/)],
    });
  });

  test('a node that reports a fault drops out and is named, and the last one ends the run', async () => {
    const { run, fail } = await runOn(['Ada', 'Ben']);
    fail(0, 'Go\nhome');
    await expect.poll(run.view).toMatchObject({
      status: 'running',
      states: { Ada: 'away' },
      notes: ['Ada has dropped out. Its page says: "Go home"'],
    });
    fail(1, 'mine.ts:6: No luck.');
    await expect
      .poll(run.view)
      .toMatchObject({ status: 'interrupted', error: 'mine.ts:6: No luck.' });
  });
});

test('no frame that is not a message of the protocol brings the server down', async () => {
  const piece = fc.oneof(
    fc.constantFrom(...'0123456-,[]', '/host', '["error"]', '["__proto__",1]', '["leave",1]'),
    fc.json({ maxDepth: 1 }),
  );
  const frames = fc.array(fc.array(piece, { maxLength: 4 }), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(frames, async (frames) => {
    const { engine } = (await joined()).io;
    for (const pieces of frames) engine.write(pieces.join(''));
    engine.write('not a packet');
    await next(engine, 'close');
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
  expect((await joined()).connected).toBe(true);
});

test.each([
  ['one message over the limit', 1, `2["x","${'x'.repeat(LIMITS.socketMessageBytes)}"]`],
  ['a flood of large messages', 30, `2["x","${'x'.repeat(200_000)}"]`],
  ['a flood of acknowledgements', 6000, '31[]'],
])('%s costs its sender the connection, and nobody else', async (_, count, frame) => {
  const [calm, rude] = [await joined(), await joined()];
  for (let sent = 0; sent < count; sent++) rude.io.engine.write(frame);
  await next(rude, 'disconnect');
  expect(await calm.emitWithAck('clock')).toBeGreaterThan(0);
});

test('a request over the limit is refused with the limit', async () => {
  expect(await room.request('POST', '/runs', { seed: 'x'.repeat(LIMITS.requestBytes) })).toEqual({
    status: 413,
    body: {
      mistake: { kind: 'too-large', mostBytes: LIMITS.requestBytes },
      error: expect.stringContaining(String(LIMITS.requestBytes)),
    },
  });
});

test('a full room says so, and an overlong name is explained', async () => {
  await expect(joined('x'.repeat(LIMITS.nameLength + 1))).rejects.toThrow(/at most 40/);
  await room.request('PUT', '/room/bots', { count: LIMITS.nodes });
  await expect(joined()).rejects.toThrow(/room is full/);
});
