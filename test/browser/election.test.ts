import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FAULTS } from '../../shared/protocol/faults.ts';
import { randomStream } from '../../shared/random.ts';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { beeproom, scratchFile } from '../support/cli.ts';
import { elected, expectTrueToChannel } from '../support/elections.ts';
import { lacks } from '../support/programs.ts';
import { membersOf } from '../support/room.ts';

async function openRoom(nodeCount, edges) {
  const room = await openAcousticRoom(nodeCount, edges);
  onTestFinished(room.close);
  return room;
}

const edgesOf = ({ edges }) => edges.map((edge) => edge.toSorted().join('-')).sort();

describe.skipIf(lacks('chromium', 'pulseaudio', 'pactl'))('on virtual air', () => {
  test('four browsers wired as a path find that graph and elect an MIS of it, by both algorithms', async () => {
    const room = await openRoom(4, [
      [0, 1],
      [1, 2],
      [2, 3],
    ]);
    await room.fill();
    for (const rules of [{ algorithm: 'room' }, { algorithm: 'known-size', sizeBound: 4 }]) {
      const view = await elected(await room.start({ ...rules, seed: 1 }));
      expect(edgesOf(view)).toEqual(['0-1', '1-2', '2-3']);
      expect(['0,2', '0,3', '1,3']).toContain(membersOf(view).join());
    }
  });

  test('from the tap to an election, a phone sends only text, and far too little to be audio', async () => {
    const room = await openRoom(1, []);
    const page = await room.open(0);
    const sent = [];
    page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => sent.push(payload)));
    page.on('request', (request) => sent.push(request.postData() ?? ''));
    await room.tapJoin([page]);
    await elected(await room.start({ algorithm: 'room', seed: 1 }));

    expect(sent.join()).toContain('"rollCall"');
    expect(sent.filter((payload) => typeof payload !== 'string' || payload.length > 500)).toEqual(
      [],
    );
    const events = sent.flatMap((payload) => /^\d+\["(\w+)"/.exec(payload)?.[1] ?? []);
    expect(new Set(events)).toEqual(new Set(['clock', 'status', 'rollCall', 'briefed', 'reports']));
  });

  test('a connection that drops with the answer to a roll call costs no second one', async () => {
    const room = await openRoom(1, []);
    const page = await room.open(0);
    await page.evaluate(() => {
      const { send } = WebSocket.prototype;
      WebSocket.prototype.send = function (frame) {
        if (!frame.includes('"rollCall"')) return send.call(this, frame);
        WebSocket.prototype.send = send;
        this.close();
      };
    });
    const frames = [];
    page.on('websocket', (socket) =>
      socket.on('framereceived', ({ payload }) => frames.push(payload)),
    );
    page.on('response', async (response) => {
      if (response.url().includes('polling')) frames.push(await response.text().catch(() => ''));
    });
    await room.tapJoin([page]);
    expect(await room.call('POST', '/room/roll-call')).toMatchObject({ rollCall: 'done' });
    expect(frames.filter((frame) => frame.includes('["welcome"'))).toHaveLength(2);
    // The room asks again for the answer that it lacks, under the same id.
    const ids = frames.flatMap((frame) => /\["rollCall",\{"id":(\d+)/.exec(frame)?.[1] ?? []);
    expect(ids).toEqual([ids[0], ids[0]]);
  });

  describe('of three', () => {
    let room;
    let pages;
    beforeAll(async () => {
      room = await openAcousticRoom(3, clique(3));
      pages = await room.fill();
    });
    afterAll(() => room.close());

    test('a clique elects one node, and with the air cut every node becomes a member', async () => {
      onTestFinished(room.air.restore);
      const run = await room.start({ algorithm: 'room', seed: 2 });
      expect(membersOf(await elected(run))).toHaveLength(1);
      await room.air.cut();
      await expect.poll(run.view).toMatchObject({
        states: { 0: 'mis', 1: 'mis', 2: 'mis' },
        valid: false,
        conflicts: [expect.anything(), expect.anything()],
      });
    });

    // It leaves the room with two pages, and so comes last.
    test("when the member's page closes, the others elect a new one, in spite of noise", async () => {
      const run = await room.start({ algorithm: 'room', seed: 3 });
      const [member] = membersOf(await elected(run));
      const random = randomStream(1, 'hiss');
      room.air.play(Float32Array.from({ length: 48_000 * 60 }, () => (random() - 0.5) * 0.02));
      await pages[member].close();
      expect(membersOf(await elected(run, { states: { [member]: 'away' } }))).toHaveLength(1);
    });
  });

  test('a denied microphone and a muted speaker are each explained, and the run goes on without them', async () => {
    const room = await openRoom(4, clique(4));
    await room.air.muteSpeaker(3);
    const pages = await Promise.all([
      room.open(0),
      room.open(1),
      room.open(2, { microphone: 'deny' }),
      room.open(3),
    ]);
    await room.tapJoin(pages);
    const dashboard = await pages[2].context().browser().newPage();
    await dashboard.goto(room.dashboardUrl);
    for (const [node, fault] of [
      [2, 'microphone-denied'],
      [3, 'silent-speaker'],
    ]) {
      await expect.poll(() => pages[node].innerText('body')).toContain(FAULTS[fault].remedy);
      await expect.poll(() => dashboard.innerText('body')).toContain(FAULTS[fault].what);
    }
    await dashboard.close();
    const view = await elected(await room.start({ algorithm: 'room', seed: 4 }));
    expect(Object.keys(view.states).sort()).toEqual(['0', '1']);
  });

  test('a pause and a latecomer leave the member in place, and the run replays', async () => {
    const room = await openRoom(3, clique(3));
    const [first, second, late] = await Promise.all([0, 1, 2].map((node) => room.open(node)));
    await room.tapJoin([first, second]);
    const run = await room.start({ algorithm: 'room', seed: 6 });
    const members = membersOf(await elected(run));
    await run.act('pause');
    await room.tapJoin([late]);
    await run.act('resume');
    const view = await elected(run, { states: { 2: 'inactive' } });
    expect(edgesOf(view)).toEqual(['0-1', '0-2', '1-2']);
    expect(membersOf(view)).toEqual(members);

    await run.stop();
    const path = scratchFile('run.jsonl', await run.recording());
    const { stdout } = await beeproom('replay', path, '--twin', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ matches: true });
  });

  test("five browsers that all hear each other elect on lanes, with levels and the paper's four", async () => {
    const room = await openRoom(5, clique(5));
    const [page] = await room.fill();
    const onRing = { graph: 'ring:5', seed: 11 };
    const everyMis = ['0,2', '0,3', '1,3', '1,4', '2,4'];
    for (const rules of [
      { algorithm: 'levels' },
      { algorithm: 'known-size', sizeBound: 8, set: { c: 1 } },
    ]) {
      const view = await elected(await room.start({ ...rules, ...onRing }));
      expect(everyMis).toContain(membersOf(view).join());
    }
    const neighbours = page.getByRole('region', { name: 'Your neighbours' }).getByRole('listitem');
    expect((await neighbours.allInnerTexts()).map((text) => text.at(-1))).toEqual(['1', '4']);
    for (const rules of [
      { algorithm: 'collision-detect' },
      { algorithm: 'wake-on-beep', set: { c: 4 } },
      { algorithm: 'synchronous-clocks', set: { k: 12 } },
    ]) {
      await expectTrueToChannel(await room.start({ ...rules, ...onRing }), { everyMis, slots: 14 });
    }

    expect((await room.room()).nodes.map(({ health }) => health.duplex)).toEqual(
      Array(5).fill(true),
    );
    const near = await elected(await room.start({ algorithm: 'levels', graph: 'near:1', seed: 4 }));
    expect(membersOf(near).length).toBeGreaterThan(1);
    expect(
      membersOf(await elected(await room.start({ algorithm: 'levels', seed: 4 }))),
    ).toHaveLength(1);
  });

  test.skipIf(lacks('firefox', 'webkit', 'xvfb'))(
    'Firefox, WebKit and Chromium elect together, and WebKit shows the dashboard',
    async () => {
      const room = await openRoom(3, [
        [0, 1],
        [1, 2],
      ]);
      const pages = [];
      for (const [node, engine] of ['firefox', 'webkit', 'chromium'].entries()) {
        pages.push(await room.open(node, { engine }));
      }
      await room.tapJoin(pages);
      for (const rules of [{ algorithm: 'room' }, { algorithm: 'levels', graph: 'path:3' }]) {
        // WebKitGTK's output sometimes dies before the roll call. That page then enters late.
        const playing = expect.stringMatching(/mis|inactive/);
        const states = { 0: playing, 1: playing, 2: playing };
        const view = await elected(await room.start({ ...rules, seed: 8 }), { states });
        expect(edgesOf(view)).toEqual(['0-1', '1-2']);
        expect(['0,2', '1']).toContain(membersOf(view).join());
      }
      const webKit = pages[1];
      await expect.poll(() => webKit.evaluate('document.body.innerText')).toMatch(/Member|Quiet/);
      await webKit.goto(room.dashboardUrl);
      await expect
        .poll(() => webKit.evaluate('document.body.innerText'))
        .toContain('By sound, on lanes');
    },
  );
});
