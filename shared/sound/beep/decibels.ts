import { z } from 'zod';
import { clamp, tenths } from '../../numbers.ts';

/** Stands for digital silence, whose level has no finite value. */
export const SILENCE_DB = -200;

export const decibelsSchema = z.number().min(SILENCE_DB).max(-SILENCE_DB);

export const decibels = (power: number) => 10 * Math.log10(power);
export const powerOf = (levelDb: number) => 10 ** (levelDb / 10);
export const amplitudeOf = (levelDb: number) => 10 ** (levelDb / 20);

/** A power ratio as a level that `decibelsSchema` accepts. */
export function levelOf(power: number): number {
  return tenths(clamp(decibels(power), SILENCE_DB, -SILENCE_DB));
}
