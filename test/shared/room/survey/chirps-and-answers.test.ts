import { expect, test } from 'vitest';
import { joinChirpsAndAnswers } from '../../../../shared/room/survey/fit/chirps-and-answers.ts';

const heard = (delayMs) => ({ delayMs, gainDb: -30 });

/** Device 0 chirps, device 1 answers 3 s later, and device 2 listens only to the chirp. */
function join(newcomerAtAnswer) {
  const ofChirp = (delayMs, leadMs = 0) => ({
    arrivals: [heard(delayMs)],
    leadMs,
    clockLeadMs: 500,
  });
  return joinChirpsAndAnswers(
    {
      plan: { startMs: 1000, callers: [0], timesMs: [0] },
      reports: [ofChirp(60, 40), ofChirp(70), ofChirp(80)],
    },
    {
      plan: { startMs: 4000, callers: [1], timesMs: [0] },
      reports: [
        newcomerAtAnswer && { arrivals: [heard(55)], leadMs: 0, ...newcomerAtAnswer },
        { arrivals: [heard(65)], leadMs: 30, clockLeadMs: 497 },
      ],
    },
  );
}

test("a device's times of both parts count from its second reading of the clock", () => {
  const { plan, reports } = join({ clockLeadMs: 504, earlierStallMs: -3500 });
  expect(plan).toMatchObject({ callers: [0, 1], timesMs: [0, 3000] });
  expect(reports).toMatchObject([
    { arrivals: [heard(56), heard(55)], leadMs: 44, stalls: [] },
    { arrivals: [heard(73), heard(65)], leadMs: 30, stalls: [] },
    { arrivals: [heard(80)] },
  ]);
});

test.each([
  ['its input has stalled', { clockLeadMs: 504, earlierStallMs: -1500 }],
  ['its audio clock has slipped', { clockLeadMs: 460 }],
  ['it does not give its reading', {}],
])('the answers count as after a stall if %s', (_, newcomerAtAnswer) => {
  expect(join(newcomerAtAnswer).reports[0]).toMatchObject({
    arrivals: [heard(60), heard(55)],
    stalls: [1],
  });
});

test('a newcomer that has not reported on the answers has no report', () => {
  expect(join(undefined).reports[0]).toBeUndefined();
});
