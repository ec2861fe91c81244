import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateGraph } from '../../shared/beeping/graph/generators.ts';
import { edgesOf } from '../../shared/beeping/graph/graph.ts';
import { randomStream, shuffled } from '../../shared/random.ts';
import { median } from '../../shared/statistics.ts';
import { WRITERS } from '../support/graph-writers.ts';
import type { Benchmark, Figure } from './figure.ts';
import { measureCommand } from './measure-command.ts';

/** It has no target, since its time follows the machine more than the code. */
const QUOTED_CSV = "R's write.csv";
/** One way of writing each format. Those that list every pair get a dense graph. */
const SPARSE = [
  'an edge list',
  'networkx with dictionaries',
  'networkx with tuple names',
  QUOTED_CSV,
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
    const atMost = name === QUOTED_CSV ? undefined : 10;
    return { what: `${edges.length} edges in ${name}`, value: wallS, unit: 's', atMost };
  });
}

/** The same list by networkx's `read_edgelist`, if `python3` has networkx. */
function peerFigures(kind: string, nameOf: (node: number) => string, path: string): Figure[] {
  const edges = shuffled(edgesOf(generateGraph('gnp:200000,10/N', 2)), randomStream(2, 'order'));
  writeFileSync(path, edges.map((edge) => `${edge.map(nameOf).join(' ')}\n`).join(''));
  const script = `import networkx, resource, sys; networkx.read_edgelist(sys.argv[1]); print(resource.getrusage(0).ru_maxrss / 1000)`;
  const rounds = Array.from({ length: 5 }, () => {
    const startMs = performance.now();
    const { status, stdout } = spawnSync(process.env.PYTHON ?? 'python3', ['-c', script, path]);
    const peerS = (performance.now() - startMs) / 1000;
    const { wallS, peakMb } = measureCommand('graph', path);
    return status === 0 ? [{ time: wallS / peerS, memory: peakMb / Number(stdout) }] : [];
  }).flat();
  if (rounds.length === 0) return [];
  const [time, memory] = ['time', 'memory'].map((key) => median(rounds.map((round) => round[key])));
  return [
    {
      what: `a million edges between ${kind}, against networkx: time`,
      value: time,
      unit: 'times',
      atMost: 0.4,
    },
    { what: '  peak memory', value: memory, unit: 'times', atMost: 1 },
  ];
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
      ...peerFigures('numbers', String, path),
      ...peerFigures('names', (node) => `node${node}`, path),
      ...graphFigures('gnp:200000,10/N', SPARSE, path),
      ...graphFigures('gnp:2000,0.5', DENSE, path),
      ...audioFigures(path),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
};

export default benchmark;
