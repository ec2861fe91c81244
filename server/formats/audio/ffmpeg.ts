import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { InputError } from '../../../shared/input-error.ts';
import type { Block } from './block.ts';
import { LEAST_GAP_S } from './gaps.ts';

/** Sun's AU format, whose header is six numbers: the second its length, the last two the rate and channels. */
const OUTPUT = ['-vn', '-map_metadata', '-1', '-c:a', 'pcm_f32be', '-f', 'au', '-'];
const FILL_GAPS = ['-af', `aresample=async=1:min_hard_comp=${LEAST_GAP_S}`];
const HEADER_BYTES = 24;

/** `kind` names the file's format, for the case that ffmpeg is not installed. */
export async function* decodeWithFfmpeg(path: string, kind: string): AsyncGenerator<Block> {
  const input = ['-v', 'quiet', '-nostdin', '-protocol_whitelist', 'file', '-i', resolve(path)];
  const child = spawn('ffmpeg', [...input, ...FILL_GAPS, ...OUTPUT], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = new Promise<number | null | 'missing'>((done) => {
    child.on('error', () => done('missing')).on('close', done);
  });
  let bytes = Buffer.alloc(0);
  let format: { sampleRate: number; channels: number } | undefined;
  try {
    for await (const chunk of child.stdout) {
      bytes = Buffer.concat([bytes, chunk]);
      if (!format && bytes.length >= HEADER_BYTES && bytes.length >= bytes.readUInt32BE(4)) {
        format = { sampleRate: bytes.readUInt32BE(16), channels: bytes.readUInt32BE(20) };
        bytes = bytes.subarray(bytes.readUInt32BE(4));
      }
      if (!format) continue;
      const { sampleRate, channels } = format;
      const frames = Math.floor(bytes.length / 4 / channels);
      const view = new DataView(bytes.buffer, bytes.byteOffset);
      const channelData = Array.from({ length: channels }, (_, channel) =>
        new Float32Array(frames).map((_, frame) =>
          view.getFloat32(4 * (frame * channels + channel)),
        ),
      );
      bytes = bytes.subarray(4 * frames * channels);
      yield { sampleRate, channelData };
    }
    const outcome = await ended;
    if (outcome === 'missing') {
      throw new InputError(
        `${path} is ${kind}, which needs ffmpeg. Install that, or convert the file where it is installed: ffmpeg -i INPUT output.wav`,
      );
    }
    if (outcome !== 0)
      throw new InputError(`${path} is ${kind}, but is damaged: ffmpeg cannot decode it.`);
  } finally {
    child.kill();
  }
}
