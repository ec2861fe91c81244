import type { Command } from 'commander';
import { algorithms, findAlgorithm } from '../../shared/algorithms/registry.ts';
import { InputError } from '../../shared/input-error.ts';
import type { Trial } from '../../shared/referee/trial-scorer.ts';
import { ROOM_LIMITS } from '../../shared/room-model/trial.ts';
import { checkSettings } from '../../shared/simulation/simulate.ts';
import { type Summary, summarize } from '../../shared/simulation/summary.ts';
import { planTrials } from '../experiments/experiment.ts';
import { loadGraph, namesGenerator } from '../formats/graphs/load.ts';
import { IDLE_RADIUS } from '../formats/graphs/parse.ts';
import { numberIn } from './arguments.ts';
import { printable, printJson } from './output.ts';
import { conditionOf, runTrials } from './run-trials.ts';
import { simulateRoom } from './sim-room.ts';
import { formatTable } from './table.ts';
import { addTrialOptions, type TrialOptions } from './trial-options.ts';

interface SimOptions extends TrialOptions {
  algorithm: string;
  graph?: string;
  room?: string;
  radius?: number;
}

export function addSimCommand(program: Command): void {
  const command = program
    .command('sim')
    .description('simulate an algorithm offline')
    .requiredOption('--algorithm <name>', 'one of those listed below')
    .option(
      '--graph <graph>',
      'a generator such as disk:100,0.2, or a file; with --room, it is carried on lanes, and may be near:K',
    )
    .option(
      '--room <room>',
      `use the room model: a count of devices or a room file; --hold is then ${ROOM_LIMITS.hold} and --max-slots ${ROOM_LIMITS.maxSlots} by default`,
    )
    .option(
      '--radius <distance>',
      'for a file of positions: link nodes this close',
      numberIn(0, 1e12),
    )
    .option('--per-node', "list each node's state, decision time and beeps");
  addTrialOptions(command, 1)
    .addHelpText('after', () => `\nAlgorithms:\n${describeAlgorithms()}`)
    .addHelpText(
      'after',
      '\nExample:\n  beeproom sim --algorithm room --graph disk:100,0.2 --trials 200\n  beeproom sim --algorithm room --room 12 --graph near:3',
    )
    .action(sim);
}

async function sim(
  { graph: source, room, radius, workers, json, ...options }: SimOptions,
  command: Command,
) {
  const { title } = findAlgorithm(options.algorithm);
  const settings = checkSettings(options);
  const graph = await specOrGraph(source, settings.seed, radius);
  if (room !== undefined) {
    for (const key of ['hold', 'maxSlots'] as const) {
      if (command.getOptionValueSource(key) === 'default') settings[key] = ROOM_LIMITS[key];
    }
    return simulateRoom({ source: room, overlay: graph, settings, json });
  }
  if (graph === undefined) throw new InputError('Give --graph, or --room for the room model.');
  const trials = planTrials([conditionOf(settings, graph)], [settings.seed], settings.trials);
  const summary = summarize(await runTrials('trials', trials, workers));
  const heading = `${title} on ${source}, simulated, seed ${settings.seed}`;
  if (json) printJson({ graph: source, settings, ...summary });
  else console.log(printable(`${heading}\n\n${describe(summary)}`));
}

/** A generator stays as text, so that each trial draws its own graph. */
async function specOrGraph(source: string | undefined, seed: number, radius?: number) {
  const { graph, notes } =
    source === undefined || namesGenerator(source)
      ? { graph: source, notes: radius === undefined ? [] : [IDLE_RADIUS] }
      : await loadGraph(source, { seed, radius });
  for (const note of notes) console.error(printable(`note: ${note}`));
  return graph;
}

function describe(summary: Summary): string {
  const { trials, failed, withConflict, relapsed, validShare, runs } = summary;
  const figures = [
    ['Slots to a stable MIS', summary.slots],
    ["A node's own decision, slots", summary.decisionSlots],
    ['Beeps per node', summary.beepsPerNode],
    ['Members', summary.misSize],
  ] as const;
  const failure = runs.find((run) => run.slots === null);
  return [
    formatTable([
      ['', 'mean', 'median', 'p95', 'max'],
      ...figures.map(([label, { mean, median, p95, max }]) => [label, mean, median, p95, max]),
    ]),
    `Trials: ${trials}. Failed: ${failed}. Had a conflict: ${withConflict}. Relapsed: ${relapsed}. ` +
      `Valid in ${(100 * validShare).toFixed(1)}% of slots.`,
    ...(failure ? [describeFailure(failure)] : []),
    ...runs.flatMap(describeNodes),
  ].join('\n\n');
}

function describeFailure({ seed, simulatedSlots, end }: Trial): string {
  return (
    `The table leaves out failed trials. The first (--seed ${seed}) gave up after ${simulatedSlots} slots.\n` +
    `Conflicts: ${end.conflicts}. Uncovered: ${end.uncovered}. Competing: ${end.competing}. Asleep: ${end.asleep}.`
  );
}

function describeNodes({ seed, perNode }: Trial): string[] {
  if (!perNode) return [];
  const rows = perNode.map(({ name, state, decisionSlots, beeps }) => [
    name,
    state,
    decisionSlots,
    beeps,
  ]);
  return [formatTable([[`Node (seed ${seed})`, 'state', 'decision', 'beeps'], ...rows])];
}

function describeAlgorithms(): string {
  return algorithms
    .flatMap(({ name, title, assumes, parameters }) => [
      `  ${name.padEnd(20)}${title}; assumes ${assumes.join(', ') || 'nothing'}`,
      ...Object.entries(parameters).map(
        ([key, parameter]) =>
          `    ${`${key}=${parameter.default}`.padEnd(18)}${parameter.description}; ${parameter.min} to ${parameter.max}`,
      ),
    ])
    .join('\n');
}
