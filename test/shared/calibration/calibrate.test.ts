import { expect, test } from 'vitest';
import { profiles } from '../../../shared/acoustics/profile.ts';
import { calibrate as calibrateInSteps } from '../../../shared/calibration/fitting/calibrate.ts';
import { rollCallReportSchema } from '../../../shared/calibration/measuring/roll-call.ts';
import { canSettle, linksAt, suggestReach } from '../../../shared/calibration/tuning/reach.ts';
import { chooseSlot } from '../../../shared/calibration/tuning/slot-length.ts';
import { atOnce } from '../../../shared/steps.ts';
import { reportAmong, scatteredSeats, subsetOf } from '../../support/hall.ts';

const calibrate = (tests, reports) => atOnce(calibrateInSteps(tests, reports));

/** Two tables of three, ten metres apart. Device 4 is loud and device 1 hears poorly. */
const devices = [0, 1, 2, 10, 11, 12].map((xM, at) => ({
  xM,
  outputMs: 30 + 20 * at,
  inputMs: 90 - 10 * at,
  speakerDb: at === 4 ? 12 : 0,
  microphoneDb: at === 1 ? -12 : 0,
}));
const selfTests = devices.map(({ outputMs, inputMs }) => ({
  roundTripMs: outputMs + inputMs,
  schedulingMs: 20,
}));
const honestReports = () =>
  devices.map((to) => ({
    floorDb: -100,
    arrivals: devices.map((from) => {
      const metres = Math.abs(from.xM - to.xM);
      return {
        delayMs: from.outputMs + 3 * metres + to.inputMs,
        gainDb: from.speakerDb - 40 - 20 * Math.log10(metres || 0.1) + to.microphoneDb,
      };
    }),
  }));
const outputsMs = (calibration, among) =>
  among.map((at) =>
    Math.round(calibration.devices[at].outputMs - calibration.devices[among[0]].outputMs),
  );
const sound = { profile: profiles.audible };

test('links are symmetric at every reach, whatever the gains', () => {
  const calibration = calibrate(selfTests, honestReports());
  const graphs = [0, 0.3, 0.6, 1].map((reach) => linksAt(calibration, reach));
  expect(graphs.flat().filter((link) => link.oneWay && !link.marginal)).toEqual([]);
  expect(graphs[0].length).toBeLessThan(6);
  expect(graphs[3]).toHaveLength(15);
});

test('suggests a reach that thins the room out and leaves few marginal links', () => {
  const calibration = calibrate(selfTests, honestReports());
  const links = linksAt(calibration, suggestReach(calibration));
  expect(links.length).toBeLessThan(10);
  expect(links.filter((link) => link.marginal).length).toBeLessThan(links.length / 3);
});

test('a liar moves nobody else, and stretches the slot only so far', () => {
  const reports = honestReports();
  reports[0].arrivals = devices.map((_, at) => ({
    delayMs: at === 0 ? 700 : 330 + 17 * at,
    gainDb: 200 - 70 * at,
  }));
  const calibration = calibrate(
    selfTests,
    reports.map((report) => rollCallReportSchema.parse(report)),
  );
  const others = [1, 2, 3, 4, 5];
  expect(outputsMs(calibration, others)).toEqual([0, 20, 40, 60, 80]);
  expect(linksAt(subsetOf(calibration, others), 1)).toHaveLength(10);
  expect(chooseSlot(calibration, sound)).toEqual({ slotMs: 750, slowest: 0 });
});

test('a device that gave no report, or that nobody heard, has no links and sets no slot', () => {
  const reports = honestReports();
  reports[5] = undefined;
  for (const report of reports.slice(0, 5)) report.arrivals[4] = null;
  reports[3].arrivals[3] = null;
  const calibration = calibrate(selfTests, reports);
  expect(calibration.devices.slice(3).map(({ fault }) => fault)).toEqual([
    undefined,
    'silent-speaker',
    'no-report',
  ]);
  expect(linksAt(calibration, 1)).toHaveLength(6);
  expect(chooseSlot(calibration, sound)).toEqual({ slotMs: 170 + 130, slowest: 3 });
});

test('calibrates each part of a room whose parts do not hear each other', () => {
  const reports = honestReports().map((report, to) => ({
    ...report,
    arrivals: report.arrivals.map((arrival, from) => (from < 3 === to < 3 ? arrival : null)),
  }));
  const calibration = calibrate(selfTests, reports);
  expect(outputsMs(calibration, [0, 1, 2])).toEqual([0, 20, 40]);
  expect(outputsMs(calibration, [3, 4, 5])).toEqual([0, 20, 40]);
  expect(linksAt(calibration, 1)).toHaveLength(6);
});

test('a reach can settle at the full and between far tables, but not in a hall', () => {
  const hallOf = (seats) =>
    calibrate(
      seats.map(() => ({ roundTripMs: 100, schedulingMs: 20 })),
      seats.map((_, listener) => reportAmong(seats, listener)),
    );
  const hall = hallOf(scatteredSeats(30));
  expect([0.1, 0.3, 0.6, 1].map((reach) => atOnce(canSettle(hall, reach)))).toEqual([
    false,
    false,
    false,
    true,
  ]);
  expect(atOnce(canSettle(hallOf([0, 0.5, 1, 20, 20.5, 21].map((x) => [x, 0])), 0.6))).toBe(true);
});
