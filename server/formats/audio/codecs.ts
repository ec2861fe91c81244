import { createReadStream } from 'node:fs';
import { type Block, NotCovered } from './block.ts';
import type { StampedBlock } from './gaps.ts';

/** A few seconds of even the most tightly packed sound. */
const CHUNK_BYTES = 16_384;

interface StreamDecoder {
  decode(bytes: Uint8Array): Block;
  flush?(): Block;
  free(): void;
}

/** Each is WebAssembly, and is loaded only for a file that needs it. */
export const CODECS = {
  flac: () => import('@audio/decode-flac'),
  mp3: () => import('@audio/decode-mp3'),
  opus: () => import('@audio/decode-opus'),
  vorbis: () => import('@audio/decode-vorbis'),
};

/** The Opus decoder prints a line for each damaged packet, and has no setting against that. */
function silently(decode: () => Block): Block {
  const { error } = console;
  console.error = () => {};
  try {
    return decode();
  } finally {
    console.error = error;
  }
}

export async function* decodeStream(
  path: string,
  codec: keyof typeof CODECS,
  start = 0,
): AsyncGenerator<Block> {
  const decoder: StreamDecoder = await (await CODECS[codec]()).decoder();
  try {
    for await (const bytes of createReadStream(path, { start, highWaterMark: CHUNK_BYTES })) {
      yield silently(() => decoder.decode(bytes));
    }
    if (decoder.flush) yield decoder.flush();
  } finally {
    decoder.free();
  }
}

/** WebM and MP4, in which browsers record Opus. The AAC decoders on npm are under the GPL. */
export async function* decodeContainer(
  path: string,
  container: string,
): AsyncGenerator<StampedBlock> {
  const { ALL_FORMATS, EncodedPacketSink, FilePathSource, Input, Logging, LogLevel } = await import(
    'mediabunny'
  );
  // It would else warn of each track that it cannot decode, such as a video's.
  Logging.level = LogLevel.Silent;
  const input = new Input({ source: new FilePathSource(path), formats: ALL_FORMATS });
  try {
    const track = await input.getPrimaryAudioTrack();
    if (!track) throw new Error('It has no sound track.');
    const { codec, numberOfChannels: channels } = track;
    if (codec !== 'opus' || channels > 2) {
      throw new NotCovered(codec ? `${codec.toUpperCase()} in ${container}` : container);
    }
    const decoder = new (await import('opus-decoder')).OpusDecoder({ channels });
    await decoder.ready;
    try {
      for await (const { data, timestamp } of new EncodedPacketSink(track).packets()) {
        yield { ...silently(() => decoder.decodeFrame(data)), timeS: timestamp };
      }
    } finally {
      decoder.free();
    }
  } finally {
    input.dispose();
  }
}
