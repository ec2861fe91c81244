import { mean, median } from '../../shared/statistics.ts';
import type { Figure } from './figure.ts';
import type { Visit } from './hall-worker.ts';
import { channelFigures, channelTotal } from './halls.ts';

const percent = (what: string, share: number, atLeast?: number) => ({
  what,
  value: 100 * share,
  unit: '%',
  atLeast,
});

/** Phones that have no links elect themselves, which is no election. */
export function groupFigures(title: string, visits: Visit[], targets): Figure[] {
  const trials = visits.flatMap((visit) => visit.trials);
  const total = (count: string) => trials.reduce((sum, trial) => sum + trial[count], 0);
  const elected = trials.filter(({ slots, edges }) => slots !== null && edges.length > 0);
  return [
    percent(
      `${title}, ${trials.length} rooms: elect`,
      elected.length / trials.length,
      targets.elect,
    ),
    percent('  take part', total('playing') / total('present'), targets.part),
    ...channelFigures(visits, targets.wrong),
    { what: '  median from Start to a stable MIS', value: medianStartToStableS(visits), unit: 's' },
  ];
}

/** Targets that are left out are not checked. */
export function hallFigures(title: string, visits: Visit[], targets = {}): Figure[] {
  const trials = visits.flatMap((visit) => visit.trials);
  const total = (count: string) => trials.reduce((sum, trial) => sum + trial[count], 0);
  const errorsM = trials.flatMap((trial) => trial.errorsM);
  const elected = trials.filter(({ slots }) => slots !== null).length;
  return [
    percent(
      `${title}, ${trials.length} halls: take part`,
      total('playing') / total('present'),
      targets.part,
    ),
    percent('  watch, in a pocket or turned down', total('watchingMuffled') / total('present')),
    percent('  placed, of those that take part', errorsM.length / total('playing'), targets.placed),
    { what: '  median error of place', value: median(errorsM), unit: 'm', atMost: targets.placeM },
    {
      what: '    in the worst hall',
      value: Math.max(...trials.map(({ map }) => map.medianErrorM ?? Infinity)),
      unit: 'm',
    },
    ...latecomerFigures(trials.flatMap((trial) => trial.latecomerErrorsM)),
    percent(
      '  true 3 nearest that got a link',
      mean(trials.map(({ map }) => map.trueNeighbours)),
      targets.linked,
    ),
    ...channelFigures(visits, targets.wrong),
    percent(
      '    missed by or from a phone in a pocket, turned down or moved',
      total('missedByOwners') / channelTotal(visits, 'listened'),
    ),
    percent(
      '    false alarms',
      channelTotal(visits, 'falseAlarms') / channelTotal(visits, 'listened'),
    ),
    {
      what: '  median from Start to a stable MIS',
      value: medianStartToStableS(visits),
      unit: 's',
      atMost: targets.stableS,
    },
    {
      what: '  runs that end in a stable MIS',
      value: elected,
      unit: 'runs',
      atLeast: trials.length,
    },
    { what: '  held, mean', value: total('heldS') / trials.length, unit: 's' },
    { what: '  CPU time for a demo, mean', value: total('cpuS') / trials.length, unit: 's' },
  ];
}

function latecomerFigures(errorsM: number[]): Figure[] {
  if (errorsM.length === 0) return [];
  return [{ what: `    of ${errorsM.length} latecomers`, value: median(errorsM), unit: 'm' }];
}

/** `median` gives the lower of the two middle values, which would flatter the times of a few halls. */
export function medianStartToStableS(visits: Visit[]): number {
  const trials = visits.flatMap((visit) => visit.trials);
  const timesS = trials.map(({ startToStableS }) => startToStableS ?? Infinity);
  const upperS = -median(timesS.map((timeS) => -timeS));
  return (median(timesS) + upperS) / 2;
}
