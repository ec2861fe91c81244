import type { RollCallReport } from '../../../sound/measuring/roll-call-report.ts';
import { FAINTEST, type Loudness } from './loudness.ts';

/** Playing must cost a device less than this, or leave its neighbours this much room. */
const MARGIN_DB = 10;

/** In the room model, a neighbour's beep is often lost under an own one that is this much louder. */
const MOST_OWN_OVER_NEIGHBOUR_DB = 52;

/** A device that would have to be fainter than this, to spare its microphone, does better to be heard. */
const LEAST_LOUDNESS_DB = -12;

/** `gainDb`: by how much the device turns itself down, if it is to listen while it beeps. */
export function hearsWhilePlaying(
  report: RollCallReport,
  { loudnessDb, sensitivityDb, ownPathDb }: Loudness & { ownPathDb: number },
  gainDb: number,
): boolean {
  const { floorDb, floorWhilePlayingDb = Infinity, gainReturnDb = 0 } = report;
  // A microphone that is turned down for just as long as the speaker plays is meant not to hear.
  if (gainReturnDb > MARGIN_DB) return false;
  if (gainDb < 0 && loudnessDb + gainDb < LEAST_LOUDNESS_DB) return false;
  const hasHeardOthers = sensitivityDb > FAINTEST.sensitivityDb;
  const ownOverNeighbourDb = ownPathDb + gainDb - sensitivityDb;
  if (hasHeardOthers && ownOverNeighbourDb > MOST_OWN_OVER_NEIGHBOUR_DB) return false;
  return floorWhilePlayingDb <= Math.max(floorDb + MARGIN_DB, sensitivityDb - MARGIN_DB);
}
