import { expect, test } from 'vitest';
import { randomStream } from '../../shared/random.ts';
import { sum } from '../../shared/statistics.ts';
import { Convolver } from './convolver.ts';

const BLOCK = 16;

test('block by block, each microphone gets the convolution of what the speakers played', () => {
  const random = randomStream(1, 'convolver');
  const noise = (length: number) => new Float32Array(length).map(() => random() - 0.5);
  const responses = [0, 1, 2].map(() => [noise(40), noise(40)]);
  const played = [noise(6 * BLOCK), noise(6 * BLOCK).fill(0, BLOCK, 3 * BLOCK)];
  const convolver = new Convolver(responses, BLOCK);

  for (let from = 0; from < 6 * BLOCK; from += BLOCK) {
    const heard = convolver.next(played.map((samples) => samples.subarray(from, from + BLOCK)));
    for (const [microphone, paths] of responses.entries()) {
      const expectedAt = (frame: number) =>
        sum(
          paths.flatMap((taps, speaker) =>
            [...taps].map((tap, lag) => tap * (played[speaker][frame - lag] ?? 0)),
          ),
        );
      const expected = Array.from({ length: BLOCK }, (_, at) => expectedAt(from + at));
      expect([...heard[microphone]]).toEqual(expected.map((sample) => expect.closeTo(sample, 5)));
    }
  }
});
