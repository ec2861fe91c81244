import type { Command } from 'commander';
import { FORMATS } from '../../../shared/files/graphs/registry.ts';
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
      '--columns <list>',
      'of a table, by heading or by number from 1: the two ends of an edge, as in tx,rx, or with --radius name,x,y',
    )
    .option(
      '--format <name>',
      `of a graph file, if it can be read in more than one way: ${FORMATS.map(({ name }) => name).join(', ')}`,
    );
}
