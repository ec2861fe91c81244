import { expect, test } from 'vitest';
import { placeErrorsM } from '../../../../server/hall/map-accuracy.ts';
import { seatsInRows } from '../../../../server/hall/sound/seats.ts';
import { distanceBetween } from '../../../../shared/beeping/graph/scaling.ts';
import { randomStream } from '../../../../shared/random.ts';
import { calibrate as calibrateCall } from '../../../../shared/room/survey/fit/calibrate.ts';
import { flightMsOver } from '../../../../shared/room/survey/fit/ranges.ts';
import { linksAt } from '../../../../shared/room/survey/links/reach.ts';
import { slotMsFor } from '../../../../shared/room/survey/links/slot-length.ts';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { signalPlan } from '../../../../shared/sound/beep/signal-plan.ts';
import { rollCallReportSchema } from '../../../../shared/sound/measuring/roll-call-report.ts';
import { median } from '../../../../shared/statistics.ts';
import { reportAmong, rollCallOf, scatteredSeats, subsetOf } from '../../../support/hall.ts';

/** Each device calls once, in the order of the list. */
function calibrate(tests, reports) {
  const callers = [...tests.keys()];
  const plan = { callers, timesMs: callers.map((call) => 100 * call), volume: 0.7 };
  return calibrateCall({ plan, selfTests: tests, reports });
}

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

test('a liar moves nobody else, and stretches the slot only so far', () => {
  const reports = honestReports();
  reports[0].arrivals = devices.map((_, at) => ({
    delayMs: at === 0 ? 700 : 680 + 17 * at,
    gainDb: 200 - 70 * at,
  }));
  const calibration = calibrate(
    selfTests,
    reports.map((report) => rollCallReportSchema.parse(report)),
  );
  const others = [1, 2, 3, 4, 5];
  expect(outputsMs(calibration, others)).toEqual([0, 20, 40, 60, 80]);
  expect(linksAt(subsetOf(calibration, others), 1)).toHaveLength(10);
  expect(slotMsFor(signalPlan(sound.profile), calibration.devices[0].turnAroundMs)).toBe(750);
});

test('a device that gave no report, or that nobody heard, has no links', () => {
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
  expect(calibration.devices[3].turnAroundMs).toBe(170);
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

/** A hall of 40 with honest reports, which `change` may spoil. */
function hallWith(change, seats = scatteredSeats(40)) {
  const { plan, selfTests } = rollCallOf(seats.length);
  const reports = seats.map((_, listener) => reportAmong(seats, listener, plan));
  change(reports, plan);
  const calibration = calibrateCall({ plan, selfTests, reports });
  return { ...calibration, errorsM: placeErrorsM(calibration.positions, seats) };
}

const delay = (report, byMs: (call: number) => number) => {
  for (const [call, arrival] of report.arrivals.entries()) arrival.delayMs += byMs(call);
};

test('audio clocks that drift apart move no seat', () => {
  const { errorsM } = hallWith((reports, { timesMs }) => {
    for (const [at, report] of reports.entries()) {
      delay(report, (call) => (at % 2 ? 1 : -1) * 3e-4 * timesMs[call]);
    }
  });
  expect(errorsM).toHaveLength(40);
  expect(median(errorsM)).toBeLessThan(0.1);
});

test('a stall moves no seat, and the latency is that after it', () => {
  const { errorsM, devices } = hallWith((reports) => {
    delay(reports[3], (call) => (call >= 20 ? 25 : 0));
    reports[3].stalls = [20];
  });
  expect(errorsM).toHaveLength(40);
  expect(Math.max(...errorsM)).toBeLessThan(0.1);
  expect(devices[3].inputMs - devices[0].inputMs).toBeCloseTo(25, 0);
  expect(devices[3].outputMs - devices[0].outputMs).toBeCloseTo(0, 0);
});

test.each([
  [
    'nobody hears',
    (reports) => reports.toSpliced(7, 1).map((one) => one.arrivals.fill(null, 7, 8)),
  ],
  ['hears nobody', (reports) => reports[7].arrivals.fill(null, 0, 7).fill(null, 8)],
  ['mistimes its own call', (reports) => delay(reports[7], (call) => (call === 7 ? 30 : 0))],
])('a device that %s is placed all the same', (_, spoil) => {
  const { errorsM } = hallWith(spoil);
  expect(errorsM).toHaveLength(40);
  expect(Math.max(...errorsM)).toBeLessThan(0.15);
});

test('a device that mistimes its own call gets its latency from its neighbours', () => {
  const { devices } = hallWith((reports) => delay(reports[7], (call) => (call === 7 ? 30 : 0)));
  expect(devices[7].outputMs - devices[0].outputMs).toBeCloseTo(0, 0);
  expect(devices[7].inputMs - devices[0].inputMs).toBeCloseTo(0, 0);
});

test('a microphone that is turned down for half of the calls keeps its gain', () => {
  const { devices } = hallWith((reports) => {
    for (const arrival of reports[7].arrivals.slice(16)) arrival.gainDb -= 30;
  });
  expect(Math.abs(devices[7].gainDb)).toBeLessThan(3);
});

test('a device far from all others keeps its latency, and is placed on its side', () => {
  const { errorsM, devices } = hallWith(() => {}, [...scatteredSeats(15), [36, 2]]);
  expect(errorsM[15]).toBeLessThan(1);
  expect(devices[15]).toMatchObject({ outputMs: 50, inputMs: 50 });
});

test('in open air, a pair whose calls were lost in echo is linked, and one in silence is not', () => {
  const linkCount = (echoDb) => {
    const calibration = hallWith((reports) => {
      reports[0].arrivals[1] = reports[1].arrivals[0] = null;
      reports[0].echoDb = reports[1].echoDb = echoDb;
    });
    return linksAt(calibration, 1).length;
  };
  expect([-60, -120].map(linkCount)).toEqual([780, 779]);
});

/** The further apart two phones are, the likelier that a body is between them. Far ones hear nothing. */
function blockPaths(seats, reports, { callers }, random) {
  for (const [a, seat] of seats.entries()) {
    for (const [b, other] of seats.slice(0, a).entries()) {
      const apartM = distanceBetween(seat, other);
      const detourMs = random() < apartM / 6 ? flightMsOver(0.5 + 4 * random()) : 0;
      for (const [caller, listener] of [
        [a, b],
        [b, a],
      ]) {
        const [call, { arrivals }] = [callers.indexOf(caller), reports[listener]];
        const isClick = random() < 0.03;
        if (isClick) arrivals[call].delayMs = 50 + 160 * random();
        else if (apartM > 10) arrivals[call] = null;
        else arrivals[call].delayMs += detourMs;
      }
    }
  }
}

test.each([1, 2, 3])('blocked paths and clicks do not fold a long hall of 100 (%i)', (seed) => {
  const random = randomStream(seed, 'hall');
  const rows = seatsInRows(100, { widthM: 30, depthM: 5 }, random);
  const seats = rows.map(({ xM, yM }) => [xM, yM]);
  const { errorsM } = hallWith((reports, plan) => {
    blockPaths(seats, reports, plan, random);
    // Five pairs, wherever they sit, seem to each other to be a metre apart.
    const click = { delayMs: 103, gainDb: -60 };
    for (const device of [0, 2, 4, 6, 8]) {
      reports[device].arrivals[plan.callers.indexOf(device + 1)] = click;
      reports[device + 1].arrivals[plan.callers.indexOf(device)] = click;
    }
  }, seats);
  expect(errorsM).toHaveLength(100);
  expect(median(errorsM)).toBeLessThan(0.25);
  expect(Math.max(...errorsM)).toBeLessThan(0.6);
});

test('two phones that hear only a third, and so have no seats, are still found as loud as they are', () => {
  const seats = scatteredSeats(3);
  const { plan, selfTests } = rollCallOf(3);
  const reports = seats.map((_, listener) => reportAmong(seats, listener, plan));
  for (const [call, caller] of plan.callers.entries()) {
    if (caller > 0) reports[3 - caller].arrivals[call] = null;
  }
  const { devices } = calibrateCall({ plan, selfTests, reports });
  expect(Math.min(...devices.map(({ loudnessDb }) => loudnessDb))).toBeGreaterThan(-15);
  expect(Math.min(...devices.map(({ sensitivityDb }) => sensitivityDb))).toBeGreaterThan(-70);
});
