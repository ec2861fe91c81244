import { expect, onTestFinished, test } from 'vitest';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { beeproom, scratchFile } from '../support/cli.ts';
import { see } from '../support/demo-room.ts';
import { STABLE } from '../support/elections.ts';
import { lacks } from '../support/programs.ts';
import { membersOf } from '../support/room.ts';

const onVirtualAir = test.skipIf(lacks('chromium', 'pulseaudio', 'pactl'));

/** Holds back all that the page sends, as a stalled Wi-Fi does, and then delivers it in order. */
function stall(page, forMs: number): Promise<void> {
  return page.evaluate(async (forMs) => {
    const { send } = WebSocket.prototype;
    const held = [];
    WebSocket.prototype.send = function (frame) {
      held.push([this, frame]);
    };
    await new Promise((resolve) => setTimeout(resolve, forMs));
    WebSocket.prototype.send = send;
    for (const [socket, frame] of held) socket.send(frame);
  }, forMs);
}

onVirtualAir(
  "a member's stall changes no verdict, and a latecomer watches and enters",
  async () => {
    const room = await openAcousticRoom(4, clique(4));
    onTestFinished(room.close);
    const [late, ...pages] = await Promise.all([3, 0, 1, 2].map((node) => room.open(node)));
    await room.tapJoin(pages);
    const run = await room.start({ algorithm: 'auto', graph: 'near:3', seed: 1 });
    await expect.poll(run.view).toMatchObject(STABLE);
    const before = await run.view();
    const [member] = membersOf(before);

    const stalled = stall(pages[member], 4000);
    await expect.poll(run.view).toMatchObject({ complete: false, states: before.states });
    await stalled;
    await expect.poll(run.view).toMatchObject({ ...STABLE, states: before.states });
    const { slot: backAtSlot } = await run.view();

    await run.act('pause');
    await room.tapJoin([late]);
    await see(late, 'This phone watches for now');
    expect(await run.view()).toMatchObject({ latecomers: 1, held: false });
    await run.act('resume');
    await expect.poll(run.view).toMatchObject({ ...STABLE, states: { 3: expect.any(String) } });
    await run.stop();

    const records = await run.records();
    const throughStall = records.filter(
      ({ type, slot }) => type === 'slot' && slot >= before.slot && slot <= backAtSlot,
    );
    expect(throughStall.length).toBeGreaterThan(3);
    for (const { verdict, errors } of throughStall) {
      expect(verdict).toMatchObject({ ...STABLE, stableAtSlot: before.stableAtSlot });
      expect(errors).not.toContain('f');
    }
    expect(records.filter(({ type }) => type === 'node')).toHaveLength(4);
    const path = scratchFile('run.jsonl', await run.recording());
    expect(JSON.parse((await beeproom('replay', path, '--json')).stdout).matches).toBe(true);
  },
);
