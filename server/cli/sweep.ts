import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { stringify } from 'csv-stringify/sync';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import { InputError } from '../../shared/input-error.ts';
import { linePlot } from '../../shared/report/line-plot.ts';
import { checkSettings } from '../../shared/simulation/simulate.ts';
import { figuresOf } from '../../shared/spread.ts';
import { planTrials } from '../experiments/experiment.ts';
import { parametersFor, requireParameter, takesSize, withSize } from '../experiments/sweeping.ts';
import { type ConditionSummary, summarizeConditions } from '../experiments/tables.ts';
import { prepareFolder } from '../formats/files/output-folder.ts';
import { integerIn } from './arguments.ts';
import { printable, printJson } from './output.ts';
import { conditionOf, runTrials } from './run-trials.ts';
import { formatTable } from './table.ts';
import { addTrialOptions, type TrialOptions } from './trial-options.ts';

interface SweepOptions extends TrialOptions {
  algorithms: string;
  graph: string;
  sizes: number[];
  out: string;
}

type Row = ReturnType<typeof rowOf>;

export function addSweepCommand(program: Command): void {
  const command = program
    .command('sweep')
    .description('simulate algorithms over graph sizes, and write a CSV and an SVG plot')
    .requiredOption('--algorithms <list>', 'names, with commas between')
    .requiredOption('--graph <generator>', 'with N for the size, as in gnp:N,0.5 or grid:NxN')
    .requiredOption('--sizes <list>', 'values for N, with commas between', (text) =>
      text.split(',').map(integerIn(1, 1e7)),
    )
    .requiredOption('--out <stem>', 'write STEM.csv and STEM.svg');
  addTrialOptions(command, 20)
    .addHelpText(
      'after',
      '\nExample:\n  beeproom sweep --algorithms room,known-size --graph gnp:N,0.5 --sizes 16,64,256 --out scaling',
    )
    .action(sweep);
}

async function sweep({
  algorithms,
  graph,
  sizes,
  out,
  workers,
  json,
  set = {},
  ...options
}: SweepOptions) {
  if (!takesSize(graph)) {
    throw new InputError(`Put N where the size goes, as in clique:N. "${graph}" has none.`);
  }
  const chosen = [...new Set(algorithms.split(',').map((name) => findAlgorithm(name.trim())))];
  for (const name of Object.keys(set)) requireParameter(chosen, name);
  const stem = out.replace(/\.(csv|svg)$/i, '');
  if (!/[^/\\]$/.test(stem)) {
    throw new InputError(`End --out in a name for the two files, as in ${stem}scaling.`);
  }
  await prepareFolder(dirname(stem));

  const conditions = chosen.flatMap((algorithm) => {
    const own = parametersFor(algorithm, set);
    const settings = checkSettings({ ...options, algorithm: algorithm.name, set: own });
    return sizes
      .toSorted((a, b) => a - b)
      .map((size) => conditionOf(settings, withSize(graph, size)));
  });
  const trials = planTrials(conditions, [options.seed], options.trials);
  const outcomes = await runTrials('outcomes', trials, workers);
  const rows = summarizeConditions({ trials }, new Map(outcomes.entries())).map(rowOf);

  const files = { csv: `${stem}.csv`, svg: `${stem}.svg` };
  await writeFile(files.csv, stringify(rows, { header: true, escape_formulas: true }));
  await writeFile(files.svg, plot(graph, rows));
  if (json) return printJson({ simulated: true, ...files, rows });
  const table = formatTable([
    ['Simulated', 'nodes', 'median slots', 'p95', 'failed'],
    ...rows.map((row) => [row.algorithm, row.nodes, row.medianSlots, row.p95Slots, row.failed]),
  ]);
  console.log(printable(`${table}\n\nWrote ${files.csv} and ${files.svg}.`));
}

function rowOf({ labels, nodes, outcomes, failed, slots }: ConditionSummary) {
  const settled = outcomes.filter((outcome) => outcome.slots !== null);
  return {
    algorithm: labels.algorithm,
    graph: labels.graph,
    medium: 'simulated',
    nodes: nodes.most,
    trials: failed.of,
    failed: failed.count,
    withConflict: outcomes.filter(({ hadConflict }) => hadConflict).length,
    meanSlots: slots?.mean ?? null,
    medianSlots: slots?.median ?? null,
    p95Slots: slots?.p95 ?? null,
    meanDecisionSlots: figuresOf(settled.map((outcome) => outcome.meanDecisionSlots!)).mean,
    meanBeepsPerNode: figuresOf(settled.map((outcome) => outcome.beepsPerNode!)).mean,
  };
}

function plot(graph: string, rows: Row[]): string {
  const nodeCounts = [...new Set(rows.map((row) => row.nodes))];
  const measured = [...new Set(rows.map((row) => row.algorithm))].map((algorithm) => {
    const own = rows.filter((row) => row.algorithm === algorithm);
    const total = (count: 'failed' | 'trials') => own.reduce((sum, row) => sum + row[count], 0);
    // Medians leave out failed trials, so an algorithm that mostly fails could look the quickest.
    const failures =
      total('failed') > 0 ? ` (${total('failed')} of ${total('trials')} failed)` : '';
    const points = own.map((row) => [row.nodes, row.medianSlots ?? Number.NaN] as const);
    return { label: algorithm + failures, points };
  });
  const bound = (label: string, power: number) => ({
    label,
    reference: true,
    points: nodeCounts.map((n) => [n, Math.log2(n) ** power] as const),
  });
  return linePlot({
    title: `Slots to a stable MIS on ${graph} (simulated)`,
    x: { label: 'nodes, n', log: true },
    y: { label: 'median slots', log: true },
    series: [...measured, bound('log² n', 2), bound('log³ n', 3)],
  });
}
