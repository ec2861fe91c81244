#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../../shared/input-error.ts';
import { printable } from '../../shared/plain-text.ts';
import { nodeVersionAdvice } from '../runtime/node-version.ts';
import { programFor } from './program.ts';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

// Only the build is sure to fail on another Node, so a built command still tries.
const advice = nodeVersionAdvice();
if (advice) console.error(`warning: ${advice}`);

const program = await programFor(process.argv.slice(2));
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
