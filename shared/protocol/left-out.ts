import { LINK_TROUBLES } from './link-trouble.ts';

const STILL_TRIED =
  'This phone watches for now. It chirps now and then, and joins in once it is heard well.';

/** Why a phone takes no part in a run, in words for the host and for whoever holds it. */
export const LEFT_OUT = {
  late: {
    host: 'Came after the start, and is on its way in.',
    owner:
      'A run is already on. This phone watches for now, and joins in as soon as it can. Keep this page open.',
  },
  away: { host: 'Out of touch.', owner: 'This phone was out of touch. It is on its way back in.' },
  'not-ready': {
    host: 'Muted, still testing its sound, or failed that test.',
    owner: 'This phone joins in once its sound works.',
  },
  'not-measured': {
    host: 'Was called, and could not be measured.',
    owner:
      'The room could not measure this phone, so it watches. Turn it up and hold it up. It tries again now and then.',
  },
  'too-quiet': { host: LINK_TROUBLES['too-quiet'].what, owner: STILL_TRIED },
  muffled: { host: LINK_TROUBLES.muffled.what, owner: STILL_TRIED },
  'too-slow': {
    host: 'Its sound is so slow that it would slow the hall down.',
    owner:
      'Sound takes so long to pass through this phone that it would slow the hall down, so it watches this run. Disconnecting Bluetooth may help.',
  },
  'half-duplex': {
    host: 'Cannot hear while it beeps, which this algorithm needs.',
    owner:
      'This run needs phones that hear while they beep. This one does not, so it watches until the next.',
  },
  crashed: { host: 'Crashed.', owner: 'This node has been crashed.' },
  'algorithm-failed': {
    host: 'The algorithm failed on it.',
    owner: 'The algorithm failed on this phone, so it watches until the next run.',
  },
  'no-place': {
    host: 'The graph has no place for it.',
    owner: 'Every place in this run is taken, so this phone watches until the next.',
  },
  'no-latecomers': {
    host: 'The algorithm takes no more nodes once it has begun.',
    owner: 'This algorithm takes no latecomers, so this phone watches until the next run.',
  },
} satisfies Record<string, { host: string; owner: string }>;

export type LeftOut = keyof typeof LEFT_OUT;
