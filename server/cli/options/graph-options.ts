import type { Command } from 'commander';
import { FORMATS } from '../../../shared/formats/graphs/registry.ts';
import { numberIn } from './arguments.ts';

/** The options of each command that reads a graph file. */
export function addGraphFileOptions(command: Command): Command {
  return command
    .option(
      '--radius <distance>',
      'for a file of positions: join nodes this close',
      numberIn(0, 1e12),
    )
    .option(
      '--format <name>',
      `of a graph file, if it can be read in more than one way: ${FORMATS.map(({ name }) => name).join(', ')}`,
    );
}
