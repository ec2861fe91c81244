import { expect, test } from 'vitest';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { LONGEST_CHIRP_MS } from '../../../../shared/sound/chirps/probes.ts';
import {
  MEASURED_SLACK_MS,
  planShortCall,
  SEARCH_MS,
} from '../../../../shared/sound/measuring/roll-call-plan.ts';

/** Across a hall of 20 m. */
const FLIGHT_MS = 60;

function planInSilence(request) {
  return planShortCall({
    profile: profiles.audible,
    volume: 0.7,
    startMs: 0,
    nextQuietMs: (fromMs) => fromMs,
    nextEndOfBeepsMs: (fromMs) => fromMs,
    ...request,
  });
}

test.each([60, 250, 600])(
  "a newcomer's chirp is over before the next is looked for, with a round trip of %i ms",
  (roundTripMs) => {
    const { timesMs, slackMs } = planInSilence({
      roundTripsMs: [50, roundTripMs, 50],
      callers: [0, 1, 2],
      only: { measured: [], checking: [] },
    });
    for (const call of [1, 2]) {
      const searchFromMs = timesMs[call] - slackMs - MEASURED_SLACK_MS.input - SEARCH_MS.early;
      expect(timesMs[call - 1] + FLIGHT_MS + LONGEST_CHIRP_MS).toBeLessThan(searchFromMs);
    }
  },
);

test('once latencies are known, anchors answer 80 ms apart', () => {
  const { timesMs } = planInSilence({
    roundTripsMs: [600, 50, 50, 50],
    callers: [1, 2, 3],
    only: { measured: [0], checking: [] },
  });
  expect(timesMs).toEqual([0, 80, 160]);
});
