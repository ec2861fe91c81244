import type { Command } from 'commander';
import { graphForTrial } from '../../../shared/beeping/graph/generators.ts';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import { numberSeedOf } from '../../../shared/random.ts';
import { mean } from '../../../shared/statistics.ts';
import { specOrGraph } from '../../formats/graphs/load.ts';
import { writeGraph } from '../../formats/graphs/write.ts';
import { addGraphFileOptions } from '../options/graph-options.ts';
import { printJson, printNotes } from '../terminal/output.ts';

export function define(command: Command): void {
  addGraphFileOptions(command)
    .argument('<graph>', 'a file, or a generator such as ring:30, grid:6x6 or disk:100,0.2')
    .option('--seed <seed>', 'the seed of a random graph', '1')
    .option('--out <file>', 'also write the graph, as .graphml, .json, .csv or .txt')
    .option('--json', 'print JSON, with the names of the nodes')
    .addHelpText('after', '\nExample:\n  beeproom graph seats.csv --radius 2.5')
    .action(
      async (
        source: string,
        options: GraphFileOptions & { seed: string; out?: string; json?: boolean },
      ) => {
        const { graph: chosen, format = 'generator', notes } = specOrGraph(source, options);
        const graph = graphForTrial(chosen, numberSeedOf(options.seed) ?? options.seed);
        const { names, offsets } = graph;
        const degrees = names.map((_, node) => offsets[node + 1]! - offsets[node]!);
        const degree = {
          min: degrees.reduce((a, b) => Math.min(a, b)),
          mean: mean(degrees),
          max: degrees.reduce((a, b) => Math.max(a, b)),
        };
        const isolated = degrees.filter((count) => count === 0).length;
        const edges = graph.neighbours.length / 2;
        if (options.out !== undefined) await writeGraph(options.out, graph);
        printNotes(notes);
        if (options.json) {
          printJson({ format, nodes: names.length, edges, isolated, degree, names, notes });
          return;
        }
        console.log(`nodes     ${names.length}\nedges     ${edges}\nisolated  ${isolated}`);
        console.log(
          `degree    ${degree.min} to ${degree.max}, mean ${degree.mean.toFixed(2)}\nformat    ${format}`,
        );
      },
    );
}
