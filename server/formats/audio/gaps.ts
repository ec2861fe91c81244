import { InputError } from '../../../shared/input-error.ts';
import type { Block } from './block.ts';

export interface StampedBlock extends Block {
  /** When it begins, by the file's time stamps. */
  timeS: number;
}

/** One lost packet of Opus is 20 ms. */
export const LEAST_GAP_S = 0.015;
/** A browser's stamps jitter, so a gap counts only if so many blocks on either side of it agree. */
const WITNESSES = 5;
/** A longer one is taken for a damaged stamp. */
const LONGEST_GAP_S = 3600;

const framesOf = ({ channelData }: Block) => channelData[0]?.length ?? 0;

function* silence({ sampleRate, channelData }: Block, lengthS: number): Generator<Block> {
  for (let left = Math.round(lengthS * sampleRate); left > 0; left -= sampleRate) {
    const zeros = new Float32Array(Math.min(left, sampleRate));
    yield { sampleRate, channelData: channelData.map(() => zeros) };
  }
}

/** Puts silence where the time stamps say that packets were left out, as they are in a quiet spell. */
export async function* withGapsFilled(
  blocks: AsyncIterable<StampedBlock>,
  path: string,
  notes: string[],
): AsyncGenerator<Block> {
  /** Each with how far its stamp is ahead of the sound before it. */
  const coming: { block: Block; aheadS: number }[] = [];
  let pastAheadS: number[] = [];
  let decodedS = 0;
  let filledS = 0;

  function* passFirst(): Generator<Block> {
    const leastAheadS = Math.min(...coming.map(({ aheadS }) => aheadS));
    const { block, aheadS } = coming.shift()!;
    if (pastAheadS.length > 0 && leastAheadS - Math.max(...pastAheadS) >= LEAST_GAP_S) {
      const gapS = leastAheadS - Math.min(...pastAheadS);
      if (gapS > LONGEST_GAP_S) {
        throw new InputError(
          `${path} has time stamps that jump by over an hour. Save it again as WAV.`,
        );
      }
      yield* silence(block, gapS);
      filledS += gapS;
      pastAheadS = [];
    }
    pastAheadS = [...pastAheadS, aheadS].slice(-WITNESSES);
    yield block;
  }

  for await (const block of blocks) {
    coming.push({ block, aheadS: block.timeS - decodedS });
    decodedS += framesOf(block) / block.sampleRate;
    if (coming.length >= WITNESSES) yield* passFirst();
  }
  while (coming.length > 0) yield* passFirst();
  if (filledS > 0) {
    notes.push(
      `Gaps in the time stamps, of ${Math.round(1000 * filledS)} ms in all, were read as silence.`,
    );
  }
}
