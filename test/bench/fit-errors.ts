import { placeErrorsM } from '../../server/hall/map-accuracy.ts';
import { lastOf } from '../../shared/lists.ts';
import { median, sum } from '../../shared/statistics.ts';

/** Each stall before the last chirp has added to the input's latency. */
function trueInputMs({ inputMs, stalls }, { startMs, timesMs }): number {
  const past = stalls.filter(({ atS }) => 1000 * atS < startMs + lastOf(timesMs));
  return inputMs + sum(past.map(({ lagMs }) => lagMs));
}

/**
 * How far a fit is from the truth, for each phone that it was asked about and that has reported. A fit
 * knows each quantity only against the typical phone, so the typical error is taken off.
 */
export function fitErrors({ raw, short, truth }, { devices, positions, exchanged }) {
  // What an owner did is not in the truth, but a phone that was never measured has only joined.
  const isAsTold = (at: number) => !truth[at].upset || short?.known.devices[at].fault;
  const phones = [...devices.keys()].filter((at) => raw.reports[at] && isAsTold(at));
  const asked = phones.filter((at) => short?.newcomers.includes(at) ?? true);
  const standard = short ? phones.filter((at) => !asked.includes(at)) : phones;
  const typical = (error: (at: number) => number) => median(standard.map(error));
  const centred = (error: (at: number) => number) => {
    const centre = typical(error);
    return (at: number) => Math.abs(error(at) - centre);
  };

  const placed = phones.filter((at) => positions[at]);
  const placeM = placeErrorsM(
    placed.map((at) => positions[at]),
    placed.map((at) => [truth[at].xM, truth[at].yM]),
  );
  const outputMs = (at: number) => devices[at].outputMs - truth[at].outputMs;
  const inputMs = (at: number) => devices[at].inputMs - trueInputMs(truth[at], raw.plan);
  const splitMs = typical(outputMs);
  const clothDb = (at: number) => (truth[at].inPocket ? truth[at].pocketDb : 0);
  const loudnessDb = centred((at) => devices[at].loudnessDb - truth[at].speakerDb + clothDb(at));
  const sensitivityDb = centred(
    (at) => devices[at].sensitivityDb - truth[at].microphoneDb + clothDb(at),
  );
  const gainDb = centred((at) => devices[at].gainDb - truth[at].speakerDb + truth[at].microphoneDb);

  return asked.map((at) => ({
    device: at,
    measured: !devices[at].fault && (exchanged?.includes(at) ?? true),
    placeM: placeM[placed.indexOf(at)],
    doubtful: devices[at].doubtfulSeat ?? false,
    latencyMs: Math.max(Math.abs(outputMs(at) - splitMs), Math.abs(inputMs(at) + splitMs)),
    loudnessDb: loudnessDb(at),
    sensitivityDb: sensitivityDb(at),
    gainDb: gainDb(at),
  }));
}
