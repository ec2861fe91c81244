import type { LeftOut } from '../../protocol/left-out.ts';
import type { LinkTrouble } from '../../protocol/link-trouble.ts';

/** After so many calls in vain, a device is no longer said to be on its way in. */
export const MOST_TRIES = 2;

/** Where a device stands in a run. */
export type Status =
  | { is: 'unmeasured' | 'being-called' | 'measured' | 'playing' }
  | { is: 'left-out'; reason: LeftOut };

/** What a run has for a node: a life, room for one, or a reason why it has none. */
export type Place =
  | 'playing'
  | 'open'
  | Extract<LeftOut, 'crashed' | 'algorithm-failed' | 'no-place' | 'no-latecomers'>;

/** All that a status follows from. What does not matter in this run is left out, or false. */
export interface DeviceFacts {
  place: Place;
  /** A stall of its network may still end in time. One that is `gone` has lasted too long. */
  contact: 'in-touch' | 'stalled' | 'gone';
  /** It has what the run's medium needs: by sound, a self-test that it has passed. */
  ready: boolean;
  measured: boolean;
  beingCalled: boolean;
  /** Since it last entered. */
  calls: number;
  tooSlow: boolean;
  linkTrouble?: LinkTrouble;
  halfDuplex: boolean;
}

const leftOut = (reason: LeftOut): Status => ({ is: 'left-out', reason });

/** The first rule that fits decides. Those above `playing` also take a player out of its run. */
export function statusOf(facts: DeviceFacts): Status {
  if (facts.place !== 'open' && facts.place !== 'playing') return leftOut(facts.place);
  if (facts.tooSlow) return leftOut('too-slow');
  if (facts.linkTrouble) return leftOut(facts.linkTrouble);
  if (facts.place === 'playing') return { is: 'playing' };
  if (facts.contact === 'gone') return leftOut('away');
  if (!facts.ready) return leftOut('not-ready');
  if (facts.halfDuplex) return leftOut('half-duplex');
  if (facts.measured) return { is: 'measured' };
  if (facts.calls >= MOST_TRIES) return leftOut('not-measured');
  return { is: facts.beingCalled ? 'being-called' : 'unmeasured' };
}
