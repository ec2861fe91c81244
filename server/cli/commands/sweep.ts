import { dirname } from 'node:path';
import type { Command } from 'commander';
import { stringify } from 'csv-stringify/sync';
import { linePlot } from '../../../shared/files/report/line-plot.ts';
import { InputError } from '../../../shared/input-error.ts';
import { printable } from '../../../shared/plain-text.ts';
import { outcomeOf } from '../../experiments/outcome.ts';
import { linesAlong } from '../../experiments/plots.ts';
import { scalingPlot } from '../../experiments/scaling.ts';
import {
  goalOf,
  parametersFor,
  requireParameter,
  takesSize,
  withSize,
} from '../../experiments/sweeping.ts';
import { type ConditionSummary, summarizeConditions } from '../../experiments/tables.ts';
import { timeColumns } from '../../experiments/time-columns.ts';
import { trialsOf } from '../../experiments/trials.ts';
import { loadAlgorithm, requireDistinctNames } from '../../formats/algorithms/load.ts';
import { prepareFolder } from '../../formats/files/output-folder.ts';
import { writeWholeFile } from '../../formats/files/whole-file.ts';
import { checkSettings } from '../../simulator/settings.ts';
import { integerIn } from '../options/arguments.ts';
import { addToList, addTrialOptions, type TrialOptions } from '../options/trial-options.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { formatTable } from '../terminal/table.ts';
import { runTrials } from './run-trials.ts';

interface SweepOptions extends TrialOptions {
  algorithms: string;
  graph: string;
  sizes: number[];
  out: string;
}

export function define(command: Command): void {
  command
    .requiredOption(
      '--algorithm, --algorithms <list>',
      'names or files, with commas between',
      addToList,
    )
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
  const chosen = [...new Set(algorithms.split(',').map((name) => name.trim()))].map(loadAlgorithm);
  requireDistinctNames(chosen);
  printNotes(chosen.flatMap(({ source }) => source?.notes ?? []));
  for (const name of Object.keys(set)) requireParameter(chosen, name);
  const stem = out.replace(/\.(csv|svg)$/i, '');
  if (!/[^/\\]$/.test(stem)) {
    throw new InputError(`End --out in a name for the two files, as in ${stem}scaling.`);
  }
  await prepareFolder(dirname(stem));

  const planned = chosen.flatMap((algorithm) => {
    const own = parametersFor(algorithm, set);
    const settings = checkSettings({ ...options, algorithm: algorithm.name, set: own });
    return sizes
      .toSorted((a, b) => a - b)
      .flatMap((size) => trialsOf(algorithm, settings, { graph: withSize(graph, size), size }));
  });
  const trials = planned.map((trial, index) => ({ ...trial, index }));
  const outcomes = await runTrials(trials, { workers }, outcomeOf);
  const summaries = summarizeConditions({ trials }, new Map(outcomes.entries()));
  const rows = summaries.map(rowOf);
  const lines = linesAlong(summaries, 'size', ['algorithm']);
  const title = `Slots to a stable ${goalOf(chosen)} on ${graph} (simulated)`;

  const files = { csv: `${stem}.csv`, svg: `${stem}.svg` };
  await writeWholeFile(files.csv, stringify(rows, { header: true, escape_formulas: true }));
  await writeWholeFile(files.svg, linePlot(scalingPlot(title, lines, 'slots')));
  if (json) return printJson({ simulated: true, ...files, rows });
  const times = timeColumns(summaries);
  const table = formatTable([
    ['Simulated', 'nodes', ...times.headings, 'failed'],
    ...summaries.map((summary) => [
      summary.labels.algorithm,
      summary.nodes.most,
      ...times.cellsOf(summary),
      summary.failed.count,
    ]),
  ]);
  console.log(printable(`${table}\n\nWrote ${files.csv} and ${files.svg}.`));
}

function rowOf(summary: ConditionSummary) {
  const { labels, nodes, outcomes, failed, slots, decisionSlots, meanBeepsPerNode } = summary;
  return {
    algorithm: labels.algorithm,
    graph: labels.graph,
    medium: 'simulated',
    nodes: nodes.most,
    trials: failed.of,
    failed: failed.count,
    withConflict: outcomes.filter(({ hadConflict }) => hadConflict).length,
    meanSlots: slots.mean,
    medianSlots: slots.median,
    p95Slots: slots.p95,
    meanDecisionSlots: decisionSlots.mean,
    meanBeepsPerNode,
    meanListensPerNode: summary.meanListensPerNode,
    medianTotalSlots: summary.medianTotalSlots,
  };
}
