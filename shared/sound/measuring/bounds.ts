/** The slowest device that may take part. Older Android phones are reported at up to 410 ms. */
export const MAX_ROUND_TRIP_MS = 600;

/** The most that a device may claim to need between the end of a window and its next beep. */
export const MAX_SCHEDULING_MS = 150;

/** And so the most by which any one device, honest or not, can lengthen everyone's slot. */
export const MAX_TURN_AROUND_MS = MAX_ROUND_TRIP_MS + MAX_SCHEDULING_MS;

/** Readings of an audio clock jitter by up to 10 ms. A larger change is a dropout. */
export const SLIP_MS = 12;
