import { MAX_LANES } from '../../sound/beep/signal-plan.ts';
import { sum } from '../../statistics.ts';
import type { Device } from './device.ts';

/** Even a hall that is told to tap Join at once brings fewer. One script brings 300 in this time. */
const RUSH = { nodes: 64, withinMs: 1000 };
/** No hall has more phones behind one address. */
const MOST_IN_A_HALL = 500;

export interface Arrival {
  device: Device;
  address: string;
  atMs: number;
}

const nodesIn = (arrivals: readonly Arrival[]) =>
  sum(arrivals.map(({ device }) => device.nodes.length));

/**
 * The pages that no audience has brought, in the order in which they came. A whole hall may share its
 * address with whoever did, so a phone whose sound works is never one, unless too many say that of themselves.
 */
export function crowdAmong(arrivals: readonly Arrival[]): Device[] {
  const byAddress = new Map<string, Arrival[]>();
  for (const arrival of arrivals) {
    if (!byAddress.has(arrival.address)) byAddress.set(arrival.address, []);
    byAddress.get(arrival.address)!.push(arrival);
  }
  const suspects = [...byAddress.values()].flatMap(suspectsAmong).map(({ device }) => device);
  const isPhone = ({ readiness, nodes }: Device) => readiness === 'ready' && nodes.length === 1;
  const tooManyPhones = suspects.filter(isPhone).length > MAX_LANES;
  return suspects.filter((device) => tooManyPhones || !isPhone(device));
}

/** Of one address: those that came in a rush, or all if the rest are too many even so. */
function suspectsAmong(arrivals: Arrival[]): Arrival[] {
  const rushed: Arrival[] = [];
  let first = 0;
  let nodes = 0;
  let unmarked = 0;
  for (const [last, { device, atMs }] of arrivals.entries()) {
    nodes += device.nodes.length;
    while (atMs - arrivals[first]!.atMs > RUSH.withinMs)
      nodes -= arrivals[first++]!.device.nodes.length;
    if (nodes <= RUSH.nodes) continue;
    rushed.push(...arrivals.slice(Math.max(first, unmarked), last + 1));
    unmarked = last + 1;
  }
  return nodesIn(arrivals) - nodesIn(rushed) > MOST_IN_A_HALL ? arrivals : rushed;
}
