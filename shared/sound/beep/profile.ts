import { z } from 'zod';
import { decibels } from './decibels.ts';

/** Closer than this, the window cannot tell one tone from the next. */
export const MIN_SPACING_HZ = 25;

export interface Band {
  lowHz: number;
  highHz: number;
}

/** What a beep sounds like. Every node of a run must use the same one. */
export const profileSchema = z
  .strictObject({
    name: z.string().min(1).max(40),
    lowHz: z.number().min(500).max(20_000),
    highHz: z.number().min(1000).max(21_000),
    /** Tones sounded at once, spread evenly over the band. */
    tones: z.int().min(1).max(16),
    /** Positions that the comb visits in turn, so that a beep's echo misses the next ones. */
    hops: z.int().min(1).max(16),
    toneMs: z.number().min(20).max(200),
    /** A run lengthens the tones up to this, if the roll call finds that its phones hear each other faintly. */
    longestToneMs: z.number().min(20).max(200).optional(),
    /** How far the tones must stand above noise and echo, on average, to count as a beep. */
    marginDb: z.number().min(3).max(15),
  })
  .refine(({ lowHz, highHz }) => highHz - lowHz >= 1000, {
    message: 'highHz must be at least 1000 above lowHz',
  })
  .refine(({ lowHz, highHz, tones, hops }) => tones * hops * MIN_SPACING_HZ <= highHz - lowHz, {
    message: `the band needs ${MIN_SPACING_HZ} Hz for each of tones x hops: widen it, or use fewer`,
  });

export type Profile = z.infer<typeof profileSchema>;

/** By how much a run may lengthen the beep. */
export function mostStretchDb({ toneMs, longestToneMs = toneMs }: Profile): number {
  return Math.max(0, decibels(longestToneMs / toneMs));
}

/** How a room beeps. A volume of 1 is the loudest. */
export interface Sound {
  profile: Profile;
  volume: number;
}

export const profiles = {
  audible: {
    name: 'audible',
    lowHz: 4000,
    highHz: 8000,
    tones: 5,
    hops: 10,
    toneMs: 60,
    longestToneMs: 200,
    marginDb: 6.5,
  },
  ultrasonic: {
    name: 'ultrasonic',
    lowHz: 17_000,
    highHz: 19_000,
    tones: 5,
    hops: 5,
    toneMs: 60,
    longestToneMs: 200,
    marginDb: 6.5,
  },
  /** The textbook baseline: 4 kHz, every time. */
  'single-tone': {
    name: 'single-tone',
    lowHz: 3000,
    highHz: 5000,
    tones: 1,
    hops: 1,
    toneMs: 60,
    marginDb: 6,
  },
} satisfies Record<string, Profile>;
