import type { Hall } from '../../server/hall/hall.ts';
import { linked } from '../../shared/beeping/referee/neighbourhoods.ts';

/** No speaker of the model is this faint unless its owner has turned it down. */
const TURNED_DOWN_DB = -10;

/** The names of the phones that are in a pocket or turned down, by the model and not by the room's estimate. */
export function muffledIn(hall: Hall): Set<string> {
  const muffled = hall.phones.filter(
    ({ hardware }) => hardware.inPocket || hardware.speakerDb < TURNED_DOWN_DB,
  );
  return new Set(muffled.map(({ name }) => name));
}

/** The missed beeps of a recording whose listener, or each of whose senders, is muffled or has moved. */
export function missedByOwnersDoing(records, hall: Hall): number {
  const moved = hall.events.filter(({ does }) => does === 'move');
  const upset = new Set([...muffledIn(hall), ...moved.map(({ device }) => String(device))]);
  const names = [];
  const isUpset = (index: number) => upset.has(names[index]);
  let graph;
  let count = 0;
  for (const record of records) {
    if (record.type === 'node') names[record.seat] = record.name;
    if (record.type === 'graph') graph = record;
    if (record.type !== 'slot' || !record.errors.includes('m')) continue;
    const neighbours = linked(names.length, graph);
    for (const [index, mark] of [...record.errors].entries()) {
      if (mark !== 'm') continue;
      const senders = neighbours.of(index).filter((other) => record.actions[other] === 'b');
      if (isUpset(index) || senders.every(isUpset)) count++;
    }
  }
  return count;
}
