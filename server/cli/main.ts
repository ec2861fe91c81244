#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../../shared/input-error.ts';
import { printable } from '../../shared/plain-text.ts';
import { nodeVersionAdvice } from '../runtime/node-version.ts';
import { version } from '../runtime/version.ts';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

const COMMANDS = {
  serve: async () => (await import('./commands/serve.ts')).addServeCommand,
  sim: async () => (await import('./commands/sim.ts')).addSimCommand,
  new: async () => (await import('./commands/new.ts')).addNewCommand,
  check: async () => (await import('./commands/check.ts')).addCheckCommand,
  playground: async () => (await import('./commands/playground.ts')).addPlaygroundCommand,
  sweep: async () => (await import('./commands/sweep.ts')).addSweepCommand,
  run: async () => (await import('./commands/run.ts')).addRunCommand,
  replay: async () => (await import('./commands/replay.ts')).addReplayCommand,
  export: async () => (await import('./commands/export.ts')).addExportCommand,
  graph: async () => (await import('./commands/graph.ts')).addGraphCommand,
  tone: async () => (await import('./commands/tone.ts')).addToneCommand,
  detect: async () => (await import('./commands/detect.ts')).addDetectCommand,
  'lower-bound': async () => (await import('./commands/lower-bound.ts')).addLowerBoundCommand,
  bench: async () => (await import('./commands/bench.ts')).addBenchCommand,
};

// Only the build is sure to fail on another Node, so a built command still tries.
const advice = nodeVersionAdvice();
if (advice) console.error(`warning: ${advice}`);

const program = new Command('beeproom')
  .description('A testbed for the beeping model: elect a maximal independent set by sound.')
  .version(version)
  .exitOverride()
  .addHelpText('after', '\nExample:\n  beeproom serve --bots 12');

// Loading every command would double the start-up of one, so all are loaded only to list them.
const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) (await load())(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else {
    console.error(`error: ${printable(error instanceof Error ? error.message : String(error))}`);
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
  }
}
