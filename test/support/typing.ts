import { randomStream } from '../../shared/random.ts';

const RATE = 48_000;

/** About eight clicks a second over a faint hiss. Each begins at once, and fades within 10 ms. */
export function typing(lengthS = 3) {
  const random = randomStream(1, 'typing');
  let click = 0;
  const samples = new Float32Array(lengthS * RATE).map(() => {
    click = random() < 8 / RATE ? 1 : click * (1 - 1 / (0.003 * RATE));
    return (random() - 0.5) * (click + 0.01);
  });
  return { sampleRate: RATE, samples };
}
