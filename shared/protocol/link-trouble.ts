/** Why no link of a phone would work: the others cannot hear it, or it cannot hear them either. */
export type LinkTrouble = 'too-quiet' | 'muffled';

/** `what` is for the dashboard and the phone, and `remedy` for whoever holds the phone. */
export const LINK_TROUBLES: Record<LinkTrouble, { what: string; remedy: string }> = {
  'too-quiet': {
    what: 'Too quiet for the phones nearby to hear.',
    remedy: 'Turn the volume up, and keep the speaker uncovered.',
  },
  muffled: {
    what: 'Too muffled to hear the phones nearby, or be heard.',
    remedy: 'Take the phone out of your pocket or bag, and hold it up.',
  },
};
