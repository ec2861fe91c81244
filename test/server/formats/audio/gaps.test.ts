import { expect, test } from 'vitest';
import { withGapsFilled } from '../../../../server/formats/audio/gaps.ts';

/** Blocks of 20 ms of ones at 1 kHz, with stamps that are so many milliseconds late. */
async function filled(lateMs: number[]) {
  async function* blocks() {
    for (const [at, late] of lateMs.entries()) {
      const channelData = [new Float32Array(20).fill(1)];
      yield { sampleRate: 1000, channelData, timeS: (20 * at + late) / 1000 };
    }
  }
  const notes = [];
  const samples = [];
  for await (const { channelData } of withGapsFilled(blocks(), 'a.webm', notes)) {
    samples.push(...channelData[0]);
  }
  return { samples, notes };
}

test('a gap in the time stamps becomes silence at its place, with a note', async () => {
  const { samples, notes } = await filled([7, 7, 7, 1207, 1207]);
  expect(samples.indexOf(0)).toBe(60);
  expect(samples.lastIndexOf(0)).toBe(1259);
  expect(samples).toHaveLength(1300);
  expect(notes).toEqual([expect.stringContaining('1200 ms')]);
});

test.each([
  ['jitter', [0, 0, 40, 20, 0, 0, -25, 0, 0, 0]],
  ['drift', Array.from({ length: 500 }, (_, at) => at / 5)],
])('stamps that %s add nothing', async (_, lateMs) => {
  expect((await filled(lateMs)).samples).toHaveLength(20 * lateMs.length);
});

test('a stamp that jumps by hours is refused', async () => {
  await expect(filled([0, 1e8])).rejects.toThrow('jump by over an hour');
});
