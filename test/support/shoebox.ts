import { PULSE_RATE } from './pulse-audio.ts';

export type Point = [xM: number, yM: number, zM: number];

const SOUND_M_PER_S = 343;
const SIZE_M: Point = [8, 6, 3];
/** The share of its amplitude that a sound keeps at a wall. By Eyring's formula, an RT60 of 0.5 s. */
const REFLECTION = 0.88;
const RESPONSE_S = 0.4;
/** As in the room model. */
const GAIN_AT_1_M = 0.01;

/** Along one axis: how far each mirror image of the speaker is, and what its reflections leave. */
function imagesAlong(axis: number, speaker: Point, microphone: Point) {
  const sizeM = SIZE_M[axis]!;
  const most = Math.ceil((RESPONSE_S * SOUND_M_PER_S) / sizeM);
  return Array.from({ length: 2 * most + 1 }, (_, at) => {
    const room = at - most;
    const withinM = room % 2 === 0 ? speaker[axis]! : sizeM - speaker[axis]!;
    return {
      awayM: room * sizeM + withinM - microphone[axis]!,
      gain: REFLECTION ** Math.abs(room),
    };
  });
}

/** The impulse response between two points of an empty classroom, by the method of image sources. */
export function responseBetween(speaker: Point, microphone: Point): Float32Array {
  const taps = new Float32Array(RESPONSE_S * PULSE_RATE);
  const [xs, ys, zs] = [0, 1, 2].map((axis) => imagesAlong(axis, speaker, microphone));
  for (const x of xs!) {
    for (const y of ys!) {
      for (const z of zs!) {
        const distanceM = Math.hypot(x.awayM, y.awayM, z.awayM);
        const tap = Math.round((distanceM / SOUND_M_PER_S) * PULSE_RATE);
        if (tap < taps.length) taps[tap]! += (GAIN_AT_1_M * x.gain * y.gain * z.gain) / distanceM;
      }
    }
  }
  return taps;
}
