import { Command } from 'commander';
import { version } from '../runtime/version.ts';

interface Listing {
  description: string;
  load(): Promise<{ define(command: Command): void }>;
}

const COMMANDS: Record<string, Listing> = {
  serve: {
    description: 'host a room',
    load: () => import('./commands/serve.ts'),
  },
  sim: {
    description: 'simulate an algorithm offline',
    load: () => import('./commands/sim.ts'),
  },
  'new': {
    description: 'write a small algorithm of your own to start from, and a test for it',
    load: () => import('./commands/new.ts'),
  },
  check: {
    description: 'hunt for the smallest case on which an algorithm fails, and rank those that pass',
    load: () => import('./commands/check.ts'),
  },
  playground: {
    description: 'write a page that runs and edits algorithms, with no server and no network',
    load: () => import('./commands/playground.ts'),
  },
  sweep: {
    description: 'simulate algorithms over graph sizes, and write a CSV and an SVG plot',
    load: () => import('./commands/sweep.ts'),
  },
  run: {
    description: 'run an experiment file, offline or on a live room; run it again to resume',
    load: () => import('./commands/run.ts'),
  },
  replay: {
    description: 're-execute a recording, and check every action and state',
    load: () => import('./commands/replay.ts'),
  },
  export: {
    description: 'turn a recording into tidy CSV, its graph as GraphML, and an HTML report',
    load: () => import('./commands/export.ts'),
  },
  survey: {
    description: 'fit the map and the latencies again from a device report',
    load: () => import('./commands/survey.ts'),
  },
  graph: {
    description: 'read a graph and describe it',
    load: () => import('./commands/graph.ts'),
  },
  tone: {
    description: 'write what a node would play to a WAV file (mono, 48 kHz)',
    load: () => import('./commands/tone.ts'),
  },
  detect: {
    description: "run the nodes' detector on a recording, at full reach",
    load: () => import('./commands/detect.ts'),
  },
  'lower-bound': {
    description: "simulate the paper's lower-bound constructions, each beside a control",
    load: () => import('./commands/lower-bound.ts'),
  },
  bench: {
    description: 'measure the physical layer offline',
    load: () => import('./commands/bench.ts'),
  },
};

/** Every command is listed, but only the one that the arguments name is loaded, so that it starts soon. */
export async function programFor(args: string[]): Promise<Command> {
  const program = new Command('beeproom')
    .description('A testbed for the beeping model: elect a maximal independent set by sound.')
    .version(version)
    .exitOverride()
    .addHelpText('after', '\nExample:\n  beeproom serve --bots 12');
  const named = args.find((word) => Object.hasOwn(COMMANDS, word));
  for (const [name, { description, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description);
    if (name === named) (await load()).define(command);
  }
  return program.configureHelp({ subcommandTerm: (command) => command.name() });
}
