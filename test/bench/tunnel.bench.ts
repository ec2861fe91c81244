import { type Benchmark, CannotRun } from './figure.ts';
import { medianStartToStableS } from './hall-figures.ts';
import { heldOutHalls, visitAll, wrongSlots } from './halls.ts';

const HALLS = heldOutHalls(10, 60_700);
const MOST_TIMES_AS_MUCH = 1.25;

/** The same halls of 60 on the venue's network and behind a tunnel, whose delays are lopsided and shift. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const visitOn = (network: string) => {
    const also = { network, audience: 'restless' };
    const hall = { dataFolder, devices: 60, runs: 1, phones: true, also };
    return visitAll(HALLS.map((one) => ({ ...one, ...hall })));
  };
  const [venue, tunnel] = [await visitOn('venue'), await visitOn('tunnel')];
  const timeOf = (label: string, visits) => ({
    what: `${label}: median from Start to a stable MIS`,
    value: medianStartToStableS(visits),
    unit: 's',
  });
  return [(label, visits) => wrongSlots(`${label}: wrong`, visits), timeOf].flatMap((figureOf) => {
    const atVenue = figureOf('venue', venue);
    return [atVenue, { ...figureOf('tunnel', tunnel), atMost: MOST_TIMES_AS_MUCH * atVenue.value }];
  });
};

export default benchmark;
