import type { Command } from 'commander';
import { printable } from '../../../shared/plain-text.ts';
import { type ReplayResult, replay } from '../../analysis/replay.ts';
import { twinOf } from '../../analysis/twin.ts';
import { trustedAlgorithms } from '../../formats/algorithms/load.ts';
import { readRecording } from '../../formats/recordings/read.ts';
import { printJson } from '../terminal/output.ts';

function describe({ mismatch, nodes, slots, reports, complete }: ReplayResult): string {
  if (mismatch) {
    const { slot, node, cause } = mismatch;
    return `The replay differs in slot ${slot}${node === undefined ? '' : `, at node ${node}`}: ${cause}.`;
  }
  const ending = complete ? '' : ' The recording stops before the end of the run.';
  return `The replay matches: ${reports} reports, from ${nodes} nodes in ${slots} slots.${ending}`;
}

export function define(command: Command): void {
  command
    .argument('<recording>', 'a .jsonl file')
    .option('--algorithm <file>', 'the file of the algorithm that the run used, if not built in')
    .option('--problem <file>', 'the file of the problem, if one was imposed on the run')
    .option('--twin', 'also compare the run with the same seed and graph on the ideal medium')
    .option('--json', 'print one JSON value')
    .addHelpText('after', '\nExample:\n  beeproom replay lecture.jsonl --twin')
    .action(
      async (
        path: string,
        options: { algorithm?: string; problem?: string; twin?: boolean; json?: boolean },
      ) => {
        const algorithms = trustedAlgorithms(options);
        const result = await replay(readRecording(path), algorithms);
        const twin =
          options.twin && result.matches
            ? await twinOf(readRecording(path), algorithms)
            : undefined;
        if (options.json) printJson({ ...result, twin });
        else console.log(printable([describe(result), ...(twin ? [twin.summary] : [])].join('\n')));
        if (!result.matches) process.exitCode = 1;
      },
    );
}
