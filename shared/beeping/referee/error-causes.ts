import { decibels, powerOf } from '../../sound/beep/decibels.ts';

/**
 * A beep's level varies by about this much as its comb hops through a room's response. On a link
 * this near a threshold, beeps will sometimes cross and sometimes not.
 */
export const MARGINAL_DB = 3;

/** Why a slot was heard wrongly. */
type ErrorCause = 'marginalLink' | 'farSenders' | 'plain';

/** `[from][to]`: how far above the listener's threshold a beep arrives. Null if it is not heard. */
export type MarginsDb = readonly (readonly (number | null)[] | undefined)[];

/**
 * In open air, a wrong slot may be just what the roll call's levels predict: a beep near the
 * listener's threshold, or beeps that are each out of reach and pass it together.
 */
export function causeOf(
  error: 'missed' | 'false-alarm',
  listener: number,
  senders: readonly number[],
  marginsDb: MarginsDb,
): ErrorCause {
  const arriving = senders.flatMap((from) =>
    from === listener ? [] : (marginsDb[from]?.[listener] ?? []),
  );
  if (arriving.length === 0) return 'plain';
  const loudestDb = Math.max(...arriving);
  if (error === 'missed') return loudestDb < MARGINAL_DB ? 'marginalLink' : 'plain';
  if (loudestDb > -MARGINAL_DB) return 'marginalLink';
  const togetherDb = decibels(arriving.reduce((sum, marginDb) => sum + powerOf(marginDb), 0));
  return togetherDb > -MARGINAL_DB ? 'farSenders' : 'plain';
}
