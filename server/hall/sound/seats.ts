import { type Random, shuffled } from '../../../shared/random.ts';

export const SEAT_LAYOUTS = ['scattered', 'rows'] as const;
export type SeatLayout = (typeof SEAT_LAYOUTS)[number];

export interface Floor {
  widthM: number;
  depthM: number;
}

/** A phone is held up to this far from the middle of its seat, along the row and across it. */
const OFF_CENTRE_M = 0.15;

/** Rows that fill the floor, with seats about as wide as they are deep. Who sits where is drawn. */
export function seatsInRows(count: number, { widthM, depthM }: Floor, random: Random) {
  const rows = Math.min(count, Math.max(1, Math.round(Math.sqrt((count * depthM) / widthM) || 1)));
  const columns = Math.ceil(count / rows);
  const offCentreM = () => OFF_CENTRE_M * (2 * random() - 1);
  const seats = Array.from({ length: count }, (_, seat) => ({
    xM: ((seat % columns) + 0.5) * (widthM / columns) + offCentreM(),
    yM: (Math.floor(seat / columns) + 0.5) * (depthM / rows) + offCentreM(),
  }));
  return shuffled(seats, random);
}
