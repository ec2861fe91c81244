import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateGraph } from '../../shared/graph/generators.ts';
import { edgesOf } from '../../shared/graph/graph.ts';
import { WRITERS } from '../support/graph-writers.ts';
import type { Benchmark, Figure } from './figure.ts';
import { measureCommand } from './measure-command.ts';

/** One way of writing each format. Those that list every pair get a dense graph. */
const SPARSE = [
  'an edge list',
  'networkx with dictionaries',
  'networkx with tuple names',
  "R's write.csv",
  'a line of counts',
  'KONECT',
  'an adjacency list',
  'METIS with edge weights',
  'DIMACS',
  'GraphML',
  'GEXF',
  'GML',
  'Pajek',
  'sparse6',
  'DOT',
  'JSON by id',
  'JSON pairs',
  'a dictionary of lists',
];
const DENSE = ['a matrix', 'graph6'];
const HOUR_SLOTS = 24_000;

function graphFigures(spec: string, writers: string[], path: string): Figure[] {
  const graph = generateGraph(spec, 1);
  const nodes = graph.names.map((_, node) => node + 1);
  const edges = edgesOf(graph).map(([a, b]): [number, number] => [a + 1, b + 1]);
  return writers.map((name) => {
    writeFileSync(path, WRITERS[name].write({ nodes, edges }));
    const { answer, wallS } = measureCommand('graph', path);
    if (answer.edges !== edges.length) throw new Error(`${name} gave ${answer.edges} edges.`);
    return { what: `${edges.length} edges in ${name}`, value: wallS, unit: 's', atMost: 10 };
  });
}

function audioFigures(path: string): Figure[] {
  const pattern = '0110100111'.repeat(HOUR_SLOTS / 10);
  // Slots that are shorter than `detect` is told stand for a player that is 100 ppm fast.
  measureCommand('tone', '--pattern', pattern, '--slot-ms', '149.985', '--out', path);
  const { answer, wallS, peakMb } = measureCommand(
    'detect',
    path,
    '--pattern',
    pattern,
    '--slot-ms',
    '150',
  );
  return [
    { what: 'an hour of audio, with 100 ppm of drift', value: wallS, unit: 's' },
    { what: '  peak memory', value: peakMb, unit: 'MB', atMost: 300 },
    { what: '  wrong', value: answer.wrong, unit: 'slots', atMost: 0 },
  ];
}

const benchmark: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const path = join(folder, 'file');
  try {
    return [
      ...graphFigures('gnp:200000,10/N', SPARSE, path),
      ...graphFigures('gnp:2000,0.5', DENSE, path),
      ...audioFigures(path),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
};

export default benchmark;
