import { randomStream } from '../../shared/random.ts';
import { amplitudeOf } from '../../shared/sound/beep/decibels.ts';
import { Convolver } from './convolver.ts';
import { channelMap, openPulseAudio, PULSE_RATE } from './pulse-audio.ts';
import { type Point, responseBetween } from './shoebox.ts';

const BLOCK_FRAMES = 2048;
/**
 * From any speaker to any microphone, beside the flight. With Chromium's own latency, a round
 * trip stays under the 600 ms that a room allows.
 */
const LAG_FRAMES = 0.2 * PULSE_RATE;
/** A float holds each whole number up to this exactly, which is almost six minutes of frames. */
const STAMPS = 2 ** 24;
/** From a phone's speaker to its own microphone. */
const PHONE_M = 0.1;

/**
 * Virtual air with distances, echo and white noise. It records the speakers' channels of one sink, and plays
 * what the microphones should hear into its other channels, so both have one clock. A last channel carries
 * each frame's number round the same loop, which shows whether the channels and the lag are as they should be.
 */
export async function openEchoingAir(seats: Point[], noiseDb: number) {
  const nodes = [...seats.keys()];
  const microphones = nodes.map((node) => seats.length + node);
  const stampChannel = 2 * seats.length;
  const responses = seats.map(([xM, yM, zM]) =>
    seats.map((speaker) => responseBetween(speaker, [xM, yM, zM + PHONE_M])),
  );
  const convolver = new Convolver(responses, BLOCK_FRAMES);
  const random = randomStream(1, 'noise');
  const noiseSpan = Math.sqrt(12) * amplitudeOf(noiseDb);

  const pulse = await openPulseAudio({
    channelCount: stampChannel + 1,
    speakers: nodes.map((node) => [node]),
    microphones,
  });
  const open = (channels: number[], ...flags: string[]) =>
    pulse.pacat(
      ...flags,
      `--channels=${channels.length}`,
      `--channel-map=${channelMap(channels)}`,
      '--no-remix',
    );
  const recorder = open(
    [...nodes, stampChannel],
    '--record',
    '--device=air.monitor',
    '--latency-msec=20',
  );
  // Its buffer holds all that is ahead, so that the sound goes on while this process waits for a core.
  const player = open([...microphones, stampChannel], '--device=air', '--latency-msec=400');
  const width = seats.length + 1;
  const frameBytes = width * Float32Array.BYTES_PER_ELEMENT;

  const blocks = { all: 0, onTime: 0 };
  let frame = 0;
  /** Frames before this one were played before the lag was last set right, and say nothing of it. */
  let correctedFrame = 0;
  let excessFrames = 0;

  /** After a pause of the machine the lag would stay longer for good, so the backlog is dropped. */
  function checkLag(stamp: number) {
    const lagFrames = (frame - stamp * STAMPS) % STAMPS;
    blocks.all++;
    if (lagFrames === LAG_FRAMES) blocks.onTime++;
    else if (stamp > 0 && excessFrames === 0 && frame - lagFrames >= correctedFrame) {
      excessFrames = lagFrames - LAG_FRAMES;
    }
  }

  function play(samples: Float32Array) {
    const silentFrames = Math.max(0, -excessFrames);
    const droppedFrames = Math.min(BLOCK_FRAMES, Math.max(0, excessFrames));
    if (excessFrames !== 0) correctedFrame = frame + BLOCK_FRAMES;
    excessFrames += silentFrames - droppedFrames;
    player.stdin.write(Buffer.alloc(silentFrames * frameBytes));
    player.stdin.write(Buffer.from(samples.buffer, droppedFrames * frameBytes));
  }

  function carry(recorded: Float32Array) {
    checkLag(recorded[width - 1]!);
    const played = nodes.map((node) =>
      new Float32Array(BLOCK_FRAMES).map((_, at) => recorded[at * width + node]!),
    );
    const heard = convolver.next(played);
    const samples = new Float32Array(recorded.length);
    for (let at = 0; at < BLOCK_FRAMES; at++) {
      for (const node of nodes) {
        samples[at * width + node] = heard[node]![at]! + noiseSpan * (random() - 0.5);
      }
      samples[at * width + width - 1] = ((frame + at) % STAMPS) / STAMPS;
    }
    play(samples);
    frame += BLOCK_FRAMES;
  }

  // A pipe's chunks end anywhere, even within a sample, so only whole blocks are read.
  recorder.stdout.on('readable', () => {
    const blockBytes = BLOCK_FRAMES * frameBytes;
    const read = () => recorder.stdout.read(blockBytes);
    for (let bytes = read(); bytes?.length === blockBytes; bytes = read()) {
      carry(new Float32Array(new Uint8Array(bytes).buffer));
    }
  });

  return { envOf: pulse.envOf, close: pulse.close, blocks };
}
