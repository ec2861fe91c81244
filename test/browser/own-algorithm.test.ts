import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { beeproom, scratchFolder } from '../support/cli.ts';
import { expectTrueToChannel } from '../support/elections.ts';
import { lacks } from '../support/programs.ts';

describe.skipIf(lacks('chromium', 'pulseaudio'))('on virtual air', () => {
  test('a TypeScript file elects an MIS, fails without harm, is mended, and replays', async () => {
    const file = join(scratchFolder(), 'mine.ts');
    await beeproom('new', file);
    const text = readFileSync(file, 'utf8');
    const room = await openAcousticRoom(2, clique(2), ['--algorithm', file]);
    onTestFinished(room.close);
    await room.fill();

    writeFileSync(file, text.replace('let chance = p;', 'let chance: number = p; while (p) {}'));
    const faulty = await room.start({ algorithm: 'mine' });
    await expect.poll(faulty.view).toMatchObject({
      status: 'interrupted',
      error: expect.stringMatching(/^mine\.ts:19: At node \d, in slot 0: .*without a yield/),
    });

    writeFileSync(file, text);
    await expect.poll(room.statuses).toEqual({ 0: 'ready', 1: 'ready' });
    // Two pages in endless loops starve the audio, which moves its latency. This algorithm halts,
    // and so could not mend a beep that was missed while the nodes found their latency again.
    await room.call('POST', '/room/roll-call');
    const run = await room.start({ algorithm: 'mine', seed: 1, graph: 'path:2' });
    const replayFlags = ['--algorithm', file];
    await expectTrueToChannel(run, { everyMis: ['0', '1'], slots: 4, replayFlags });
  });
});
