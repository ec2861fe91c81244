import { algorithms, defineAlgorithm, type RunView, simulate, startSimulatedRoom } from 'beeproom';

const odds = { description: 'a chance', default: 0.5, min: 0, max: 1 };
const mine = defineAlgorithm({ name: 'mine', parameters: { odds }, *run() {} });

/** Only compiled: `set` follows the algorithm's parameters. */
export function typed(any: Record<string, number>): number {
  // @ts-expect-error
  simulate({ algorithm: 'room', graph: 'ring:3', set: { win: 2 } });
  // @ts-expect-error
  simulate({ algorithm: mine, graph: 'ring:3', set: { wins: 2 } });
  simulate({ algorithm: mine, graph: 'ring:3', set: { odds: 0.2 } });
  simulate({ algorithm: 'room', graph: 'ring:3', set: any });
  return simulate({ algorithm: algorithms[0]!, graph: 'ring:3', set: any }).runs[0]!.seed;
}

await using room = await startSimulatedRoom({ bots: 6 });
for (const url of [room.joinUrl, room.dashboardUrl]) {
  const script = /src="(.*?\.js)"/.exec(await (await fetch(url)).text())?.[1];
  if (!script || !(await fetch(new URL(script, url))).ok) throw new Error(`${url} has no script`);
}
const { valid, states }: RunView = await room.run({
  algorithm: 'room',
  graph: 'ring',
  seed: 1,
  slots: 60,
});
if (!valid) throw new Error(`No MIS: ${JSON.stringify(states)}`);
console.log('The installed package serves both pages and elects an MIS.');
