import { type Random, randomStream } from '../../../shared/random.ts';
import type { FrequencyResponse } from './response.ts';
import { type Floor, type SeatLayout, seatsInRows } from './seats.ts';

/** One device of the room model. */
export interface Hardware {
  xM: number;
  yM: number;
  /** The floor rises by this much for each metre from the front. */
  rise: number;
  /** How much higher than usual it is held. */
  heldUpM: number;
  inPocket: boolean;
  /** What its pocket takes off the sound, on its way out and on its way in. */
  pocketDb: number;
  sampleRate: number;
  outputMs: number;
  inputMs: number;
  speakerDb: number;
  microphoneDb: number;
  /** How fast the audio clock runs, in parts per million. */
  driftPpm: number;
  /** What is left of the clock's offset after syncing with the server. */
  clockErrorMs: number;
  /** A reading of the audio clock is off by up to this much either way. */
  clockJitterMs: number;
  /** The speaker clips at this amplitude. The microphone clips at 1. */
  clipsAt: number;
  /** Flat, if left out. */
  speakerResponse?: FrequencyResponse;
  microphoneResponse?: FrequencyResponse;
  /** How much louder it hears its own speaker than it would from 10 cm. */
  selfDb: number;
  /** The speaker's harmonics, against a tone at full volume. */
  secondHarmonicDb: number;
  thirdHarmonicDb: number;
  /** How far the microphone's gain falls when the speaker plays at full volume. */
  gainDropDb: number;
  gainRecoveryDbPerS: number;
  /** The speed of the hand that holds it, which moves in a small circle. */
  handMPerS: number;
  /** Stalls of its input. Each delivers zeros for so long, and the input then lags by that much more. */
  stalls: readonly { atS: number; lagMs: number }[];
  /**
   * Set, it renders as Safari does, 128 frames at a time. Each underrun then makes its output later by so
   * much until its audio is opened again, and its clock shows nothing. The quick air ignores them.
   */
  underruns?: readonly { atS: number; lagMs: number }[];
  /** For a second after a stall, the microphone's pitch is off by this share. */
  pitchShift: number;
  /** Each time that its audio is opened again, its input lags by up to this much more than at first. */
  reopeningSpreadMs: number;
  /** How many times longer it computes than the machine that the benchmarks ran on. */
  slowness: number;
  /** How many nodes its page carries. Left out, one. */
  nodes?: number;
}

export interface DeviceMix {
  /** How many devices, or what is fixed about each. The rest is drawn from the seed. */
  devices: number | Partial<Hardware>[];
  /** `ideal` devices differ in latency and gain alone. `phones` have the faults of real ones. */
  deviceModel?: 'ideal' | 'phones';
  widthM?: number;
  depthM?: number;
  seats?: SeatLayout;
  /** Speakers differ by up to this much, and so do microphones. */
  gainSpreadDb?: number;
}

/** A guess at the cheapest phones. */
const MOST_SLOWNESS = 8;

const HAND_RADIUS_M = 0.05;

/** A guess. */
const POCKET_DB = 15;

/** Guesses at a hall and its audience. The rows rise by about a step each. */
const IN_A_HALL = {
  rise: 0.2,
  heldUpM: 0.15,
  oneInPocket: 30,
  oneTurnedDown: 30,
  turnedDownDb: 20,
};

export function positionAt({ xM, yM, rise, heldUpM, handMPerS }: Hardware, timeS: number) {
  const zM = rise * yM + heldUpM;
  if (handMPerS === 0) return { xM, yM, zM };
  // The seat sets the phase, so that hands do not move in step.
  const angle = (timeS * handMPerS) / HAND_RADIUS_M + 100 * (xM + yM);
  return { xM: xM + HAND_RADIUS_M * Math.cos(angle), yM: yM + HAND_RADIUS_M * Math.sin(angle), zM };
}

/** What a sound loses to pockets, on its way through the room from one device to another. */
export function pocketLossDb(speaker: Hardware, microphone: Hardware): number {
  return (
    (speaker.inPocket ? speaker.pocketDb : 0) + (microphone.inPocket ? microphone.pocketDb : 0)
  );
}

export function deviceCountOf({ devices }: DeviceMix): number {
  return typeof devices === 'number' ? devices : devices.length;
}

export function floorOf({ widthM = 8, depthM = 6 }: Partial<Floor>): Floor {
  return { widthM, depthM };
}

/** `spares` more are drawn after those of the mix, which they leave as they are. */
export function drawHardware(mix: DeviceMix, seed: string | number, spares = 0): Hardware[] {
  const { devices, deviceModel = 'ideal' } = mix;
  const [random, faults] = [randomStream(seed, 'devices'), randomStream(seed, 'phones')];
  const processors = randomStream(seed, 'processors');
  const phones = deviceModel === 'phones';
  const { widthM, depthM } = floorOf(mix);
  const gainSpreadDb = mix.gainSpreadDb ?? (phones ? 20 : 6);
  const count = deviceCountOf(mix);
  const rows =
    mix.seats === 'rows' ? seatsInRows(count, floorOf(mix), randomStream(seed, 'rows')) : [];
  const owners = randomStream(seed, 'owners');
  return Array.from({ length: count + spares }, (_, device) => {
    const ideal = idealDevice(widthM, depthM, gainSpreadDb, random);
    return {
      ...ideal,
      ...rows[device],
      slowness: MOST_SLOWNESS ** processors(),
      ...(phones && { ...phoneFaults(faults), ...inOwnersHands(ideal.speakerDb, owners) }),
      ...(typeof devices === 'object' && devices[device]),
    };
  });
}

function inOwnersHands(speakerDb: number, random: Random): Partial<Hardware> {
  const { rise, heldUpM, oneInPocket, oneTurnedDown, turnedDownDb } = IN_A_HALL;
  return {
    rise,
    heldUpM: heldUpM * (2 * random() - 1),
    inPocket: random() * oneInPocket < 1,
    speakerDb: random() * oneTurnedDown < 1 ? speakerDb - turnedDownDb : speakerDb,
  };
}

function idealDevice(
  widthM: number,
  depthM: number,
  spreadDb: number,
  random: Random,
): Omit<Hardware, 'slowness'> {
  const within = (spread: number) => (random() - 0.5) * spread;
  // Most phones are quick, and a few are as slow as the slowest that have been published.
  const roundTripMs = 20 * (450 / 20) ** random();
  const outputMs = roundTripMs * (0.5 + within(0.4));
  return {
    xM: random() * widthM,
    yM: random() * depthM,
    rise: 0,
    heldUpM: 0,
    inPocket: false,
    pocketDb: POCKET_DB,
    sampleRate: random() < 0.2 ? 44_100 : 48_000,
    outputMs,
    inputMs: roundTripMs - outputMs,
    speakerDb: within(spreadDb),
    microphoneDb: within(spreadDb),
    driftPpm: within(200),
    clockErrorMs: within(2),
    clockJitterMs: 0,
    clipsAt: 1,
    selfDb: 0,
    secondHarmonicDb: -Infinity,
    thirdHarmonicDb: -Infinity,
    gainDropDb: 0,
    gainRecoveryDbPerS: 5,
    handMPerS: 0,
    stalls: [],
    pitchShift: 0,
    reopeningSpreadMs: 0,
  };
}

/**
 * The ranges come from two Android phones recorded in a classroom (ConvergenceIoT), from published
 * responses, and from Chromium and WebKit. How many phones have each fault is a guess.
 */
function phoneFaults(random: Random): Partial<Hardware> {
  const between = (least: number, most: number) => least + (most - least) * random();
  const oneIn = (count: number) => random() * count < 1;
  const response = (narrow: boolean): FrequencyResponse => {
    const tiltDb = between(-6, 6);
    // Every quarter of an octave from 500 Hz. A narrow-band device is 24 dB down at 8 kHz.
    return Array.from({ length: 24 }, (_, step) => {
      const hz = 500 * 2 ** (step / 4);
      const cutDb = narrow ? Math.min(50, Math.max(0, (hz - 6800) / 50)) : 0;
      return [hz, between(-4, 4) + tiltDb * Math.log2(Math.max(hz, 2000) / 6000) - cutDb];
    });
  };
  const stalls: { atS: number; lagMs: number }[] = [];
  if (oneIn(4)) {
    for (let atS = between(0, 40); stalls.length < 6; atS += between(2, 20)) {
      stalls.push({ atS, lagMs: between(5, 27) });
    }
  }
  return {
    speakerResponse: response(oneIn(40)),
    microphoneResponse: response(oneIn(15)),
    selfDb: between(16, 30),
    secondHarmonicDb: between(-35, -15),
    thirdHarmonicDb: between(-43, -23),
    gainDropDb: oneIn(3) ? between(6, 39) : 0,
    gainRecoveryDbPerS: between(4, 8),
    handMPerS: between(0, 0.15),
    stalls,
    pitchShift: oneIn(2) ? 0.05 : 0,
    // Readings of Chromium's audio clock have been seen to spread over 10 ms.
    clockJitterMs: 5,
    // Tabs of one Chromium have been seen to differ by this much.
    reopeningSpreadMs: 80,
  };
}
