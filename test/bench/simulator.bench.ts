import { generateGraph } from '../../shared/beeping/graph/generators.ts';
import { type Random, randomStream } from '../../shared/random.ts';
import type { Benchmark } from './figure.ts';
import { measureCommand } from './measure-command.ts';

function sim(flags: string) {
  const { answer, ...usage } = measureCommand(
    ...`sim --algorithm room --workers 1 ${flags}`.split(' '),
  );
  if (answer.failed > 0) throw new Error(`sim ${flags} did not reach a stable MIS.`);
  const nodeSlots = answer.runs.reduce((sum, run) => sum + run.nodes * run.simulatedSlots, 0);
  return { ...usage, nodeSlots };
}

/** The yardstick: one generator a node, resumed in every slot, with no rules and no referee. */
function plainLoopRate(slots: number): number {
  function* chatter(random: Random): Generator<boolean, never, boolean> {
    let heard = false;
    while (true) heard = yield !heard && random() < 1 / 4;
  }
  const { names, offsets, neighbours } = generateGraph('disk:100,0.2', 1);
  const nodes = names.map((name) => chatter(randomStream(1, name)));
  let [heard, next] = [new Uint8Array(nodes.length), new Uint8Array(nodes.length)];
  const before = process.cpuUsage();
  for (let slot = 0; slot < slots; slot++) {
    for (let node = 0; node < nodes.length; node++) {
      if (!nodes[node]!.next(heard[node] === 1).value) continue;
      for (let at = offsets[node]!; at < offsets[node + 1]!; at++) next[neighbours[at]!] = 1;
    }
    [heard, next] = [next, heard.fill(0)];
  }
  return (slots * nodes.length) / process.cpuUsage(before).user;
}

const benchmark: Benchmark = async () => {
  const disk = sim('--graph disk:100,0.2 --trials 3000');
  const tenth = sim('--graph grid:316x316 --hold 20');
  const million = sim('--graph grid:1000x1000 --hold 20');
  const unit = 'M node-slots/s';
  return [
    {
      what: 'room on disk:100,0.2, by CPU time',
      value: disk.nodeSlots / disk.cpuS / 1e6,
      unit,
    },
    { what: 'a bare generator loop on the same graph', value: plainLoopRate(300_000), unit },
    { what: 'grid:1000x1000 to a stable MIS', value: million.wallS, unit: 's' },
    { what: 'its CPU time', value: million.cpuS, unit: 's' },
    { what: 'its peak memory', value: million.peakMb / 1000, unit: 'GB' },
    {
      what: 'its CPU time over that of grid:316x316',
      value: million.cpuS / tenth.cpuS,
      unit: 'times',
      atMost: 15,
    },
  ];
};

export default benchmark;
