import { existsSync, statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { graphForTrial } from '../../../shared/beeping/graph/generators.ts';
import { MIS } from '../../../shared/beeping/model/problem.ts';
import type { Repair } from '../../../shared/beeping/referee/repair-watch.ts';
import type { Trial } from '../../../shared/beeping/referee/trial-scorer.ts';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import { InputError } from '../../../shared/input-error.ts';
import { percent } from '../../../shared/numbers.ts';
import { printable } from '../../../shared/plain-text.ts';
import { mean, sum } from '../../../shared/statistics.ts';
import { MOST_TRACED_NODES, requireTraceable, Trace } from '../../analysis/trace.ts';
import { trialsOf } from '../../experiments/trials.ts';
import { loadAlgorithm } from '../../formats/algorithms/load.ts';
import { chooseProblem, PROBLEM_HELP, withProblem } from '../../formats/algorithms/problem.ts';
import { specOrGraph } from '../../formats/graphs/load.ts';
import { checkSettings } from '../../simulator/settings.ts';
import { type Summary, summarize } from '../../simulator/summary.ts';
import { type IdealTrial, planTrial, ROOM_LIMITS, recordTrial } from '../../simulator/trial.ts';
import { addGraphFileOptions } from '../options/graph-options.ts';
import { addTrialOptions, type TrialOptions } from '../options/trial-options.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { formatTable } from '../terminal/table.ts';
import { runTrials } from './run-trials.ts';

interface SimOptions extends TrialOptions, GraphFileOptions {
  algorithm?: string;
  scenario?: string;
  graph?: string;
  room?: string;
  record?: string;
  trace?: boolean;
  problem?: string;
}

export function define(command: Command): void {
  command
    .option(
      '--algorithm <name>',
      'one of those listed below, or a .ts, .js or .mjs file of your own',
    )
    .addOption(
      new Option(
        '--scenario <name>',
        'a ready-made run in its place, such as algorithm-1 or crash',
      ).conflicts('algorithm'),
    )
    .option(
      '--graph <graph>',
      'a generator such as disk:100,0.2, or a file; with --room, it is carried on lanes, and may be near:K',
    )
    .option(
      '--room <room>',
      `use the room model: a count of devices or a room file; --hold is then ${ROOM_LIMITS.hold} and --max-slots ${ROOM_LIMITS.maxSlots} by default`,
    )
    .option(
      '--record <file>',
      'save the first trial as a recording, in place of any file of that name',
    )
    .option('--trace', `print the first trial slot by slot; for up to ${MOST_TRACED_NODES} nodes`)
    .option('--problem <name>', PROBLEM_HELP)
    .option('--per-node', "list each node's state, decision time, beeps and listens");
  addTrialOptions(addGraphFileOptions(command), 1)
    .addHelpText('after', () => `\nAlgorithms:\n${describeAlgorithms()}`)
    .addHelpText(
      'after',
      '\nExample:\n  beeproom sim --algorithm room --graph disk:100,0.2 --trials 200\n  beeproom sim --algorithm room --room 12 --graph near:3',
    )
    .action(sim);
}

async function sim(
  {
    scenario,
    graph: source,
    room,
    radius,
    format,
    columns,
    record,
    trace,
    problem,
    workers,
    json,
    ...options
  }: SimOptions,
  command: Command,
) {
  const { graph: given, notes = [] } =
    source === undefined ? {} : specOrGraph(source, { radius, format, columns });
  const ready =
    scenario === undefined
      ? undefined
      : await (await import('./sim-scenario.ts')).scenarioFor(scenario, {
          room,
          graph: given,
          seed: options.seed,
        });
  const { graph = given, rules } = ready ?? {};
  const choice = rules?.algorithm ?? options.algorithm;
  if (choice === undefined)
    throw new InputError('Give --algorithm, or --scenario for a ready-made run.');
  const algorithm = withProblem(
    loadAlgorithm(choice),
    problem === undefined ? undefined : chooseProblem(problem),
  );
  const set = rules?.set && { set: { ...rules.set, ...options.set } };
  const settings = checkSettings({ ...rules, ...options, ...set, algorithm: algorithm.name });
  printNotes([...(algorithm.source?.notes ?? []), ...notes]);
  if (record !== undefined && existsSync(record) && statSync(record).isFile()) {
    printNotes([`${record} is there already, and the new recording will replace it.`]);
  }
  if (room !== undefined) {
    if (trace) throw new InputError('--trace is for the ideal medium. With --room, use --record.');
    for (const key of ['hold', 'maxSlots'] as const) {
      if (command.getOptionValueSource(key) === 'default') settings[key] = ROOM_LIMITS[key];
    }
    // Loaded here, so that an ideal trial starts without the room model.
    const { simulateRoom } = await import('./sim-room.ts');
    return simulateRoom({ room, graph, algorithm, settings }, { workers, record, json });
  }
  if (graph === undefined) throw new InputError('Give --graph, or --room for the room model.');
  if (trace)
    printTrace(
      { graph: graphForTrial(graph, options.seed), algorithm, settings, seed: options.seed },
      json,
    );
  const trials = trialsOf(algorithm, settings, { graph });
  const summary = summarize(await runTrials(trials, { workers, record }, (trial) => trial));
  printNotes([...new Set(summary.runs.flatMap((run) => run.notes ?? []))]);
  const heading = `${algorithm.title} on ${source ?? `the graph of ${scenario}`}, simulated, seed ${settings.seed}`;
  if (json) printJson({ scenario, graph: source, settings, ...summary });
  else console.log(printable(`${heading}\n\n${describe(summary, algorithm.problem)}`));
}

const MOST_TRACE_ROWS = 400;

/** It is printed even if the algorithm throws, up to that slot. */
function printTrace(trial: IdealTrial, json?: boolean): void {
  requireTraceable(trial.graph.names.length);
  planTrial(trial);
  const trace = new Trace();
  try {
    recordTrial(trial, (record) => trace.add(record));
  } finally {
    (json ? console.error : console.log)(printable(`${trace.lines(MOST_TRACE_ROWS).join('\n')}\n`));
  }
}

function describe(summary: Summary, problem = MIS): string {
  const { trials, failed, withConflict, relapsed, validShare, runs } = summary;
  const toStable = `Slots to a stable ${problem.title}`;
  const times = runs.every(({ slots, totalSlots }) => slots === totalSlots)
    ? [[toStable, summary.slots] as const]
    : ([
        [`${toStable}, from the last event`, summary.slots],
        ['The same, from slot 0', summary.totalSlots],
      ] as const);
  const figures = [
    ...times,
    ["A node's own decision, slots", summary.decisionSlots],
    ['Beeps per node, from slot 0', summary.beepsPerNode],
    ['Listens per node, from slot 0', summary.listensPerNode],
    ...(problem.check ? [] : [['Members', summary.misSize] as const]),
    ...(summary.repairSlots ? [['Slots for a repair', summary.repairSlots] as const] : []),
    ...(summary.disturbedHops
      ? [['Hops to the furthest node disturbed', summary.disturbedHops] as const]
      : []),
  ] as const;
  const failure = runs.find((run) => run.slots === null);
  return [
    formatTable([
      ['', 'mean', 'median', 'p95', 'max'],
      ...figures.map(([label, { mean, median, p95, max }]) => [label, mean, median, p95, max]),
    ]),
    `Trials: ${trials}. Failed: ${failed}. Had a conflict: ${withConflict}. Relapsed: ${relapsed}. ` +
      `Valid in ${(100 * validShare).toFixed(1)}% of slots.`,
    ...describeChanges(runs.flatMap(({ repair }) => repair ?? [])),
    ...(failure ? [describeFailure(failure)] : []),
    ...runs.flatMap(describeNodes),
  ].join('\n\n');
}

function describeChanges(repairs: Repair[]): string[] {
  if (repairs.length === 0) return [];
  const [changes, breaks] = (['changes', 'breaks'] as const).map((count) =>
    sum(repairs.map((one) => one[count])),
  );
  const valid = percent(mean(repairs.map(({ validShare }) => validShare)));
  return [
    `Edges changed: ${changes}. Times that this ended a stable state: ${breaks}. Valid in ${valid} of slots from the first change to the last.`,
  ];
}

function describeFailure({ seed, simulatedSlots, end }: Trial): string {
  return (
    `A failed trial counts as longer than the limit in the median and p95 of times, and is left out of the rest.\n` +
    `The first (--seed ${seed}) gave up after ${simulatedSlots} slots.\n` +
    `Conflicts: ${end.conflicts}. Uncovered: ${end.uncovered}. Competing: ${end.competing}. Asleep: ${end.asleep}.`
  );
}

function describeNodes({ seed, perNode, outputs }: Trial): string[] {
  if (!perNode) return [];
  const rows = perNode.map(({ name, state, decisionSlots, beeps, listens }) => [
    name,
    outputs && state !== 'away' ? String(outputs[name]) : state,
    decisionSlots,
    beeps,
    listens,
  ]);
  return [
    formatTable([
      [`Node (seed ${seed})`, outputs ? 'output' : 'state', 'decision', 'beeps', 'listens'],
      ...rows,
    ]),
  ];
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
