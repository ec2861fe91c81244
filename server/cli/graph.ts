import type { Command } from 'commander';
import { neighboursOf } from '../../shared/graph/graph.ts';
import { mean } from '../../shared/statistics.ts';
import { loadGraph } from '../formats/graphs/load.ts';
import { numberIn } from './arguments.ts';
import { printable, printJson } from './output.ts';

export function addGraphCommand(program: Command): void {
  program
    .command('graph')
    .description('read a graph and describe it')
    .argument('<graph>', 'a file, or a generator such as ring:30, grid:6x6 or disk:100,0.2')
    .option('--seed <seed>', 'the seed of a random graph', '1')
    .option(
      '--radius <distance>',
      'for a file of positions: join nodes this close',
      numberIn(0, 1e12),
    )
    .option('--json', 'print JSON, with the names of the nodes')
    .addHelpText('after', '\nExample:\n  beeproom graph seats.csv --radius 2.5')
    .action(async (source: string, options: { seed: string; radius?: number; json?: boolean }) => {
      const { graph, notes } = await loadGraph(source, options);
      const { names } = graph;
      const degrees = names.map((_, node) => neighboursOf(graph, node).length);
      const degree = {
        min: degrees.reduce((a, b) => Math.min(a, b)),
        mean: mean(degrees),
        max: degrees.reduce((a, b) => Math.max(a, b)),
      };
      const isolated = degrees.filter((count) => count === 0).length;
      const edges = graph.neighbours.length / 2;
      for (const note of notes) console.error(`note: ${printable(note)}`);
      if (options.json) {
        printJson({ nodes: names.length, edges, isolated, degree, names, notes });
        return;
      }
      console.log(`nodes     ${names.length}\nedges     ${edges}\nisolated  ${isolated}`);
      console.log(`degree    ${degree.min} to ${degree.max}, mean ${degree.mean.toFixed(2)}`);
    });
}
