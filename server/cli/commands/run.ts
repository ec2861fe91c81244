import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname, join, parse } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../shared/input-error.ts';
import { printable } from '../../../shared/plain-text.ts';
import { type Experiment, loadExperiment } from '../../experiments/experiment.ts';
import { Journal, RESULT_FILES } from '../../experiments/journal.ts';
import { LiveTestbed } from '../../experiments/live-testbed.ts';
import { offlineTestbed } from '../../experiments/offline-testbed.ts';
import { RemoteRoom } from '../../experiments/remote-room.ts';
import { studyPath, writeResults } from '../../experiments/results.ts';
import { MEDIA } from '../../experiments/schema.ts';
import type { Testbed } from '../../experiments/testbed.ts';
import { integerIn } from '../options/arguments.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { withProgressBar } from '../terminal/progress-bar.ts';
import { describeResults, resultsAsJson } from './run-results.ts';

interface RunOptions {
  server?: string;
  out?: string;
  workers: number;
  check?: boolean;
  force?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<experiment>', 'a YAML or JSON file')
    .option('--server <dashboard-url>', "for a live medium: the room's dashboard link")
    .option('--out <folder>', "for the results (default: the file's name with -results)")
    .option(
      '--workers <count>',
      'threads to use offline',
      integerIn(1, 256),
      availableParallelism(),
    )
    .option('--check', 'only look for mistakes, and count the work')
    .option('--force', 'discard the results so far, and start anew')
    .option('--json', 'print one JSON value')
    .addHelpText(
      'after',
      "\nExample:\n  beeproom run scaling.yaml\n  beeproom run hall.yaml --server 'http://localhost:8443/host#key=...'",
    )
    .action(run);
}

async function run(path: string, options: RunOptions) {
  const { out = `${parse(path).name}-results`, json } = options;
  const experiment = await loadExperiment(path);
  const { title, medium, conditions, trials, studies } = experiment;
  printNotes(experiment.notes);
  const heading = `${title}: ${MEDIA[medium].label}`;
  const facts = { title, medium, simulated: medium !== 'acoustic', trials: trials.length };
  if (options.check) {
    const counts = `Conditions: ${conditions.length}. Trials: ${trials.length}. Studies: ${studies.length}.`;
    return json
      ? printJson(facts)
      : console.log(printable(`${heading}\nNo mistake found. ${counts}`));
  }

  // A finished folder needs no server. Any other is refused before it is touched.
  const mayBeDone = !options.force && existsSync(join(out, RESULT_FILES.journal));
  if (!mayBeDone) roomFor(experiment, options.server);
  const journal = await Journal.open(out, experiment, options.force);
  const tally = () => `${journal.done} of ${trials.length + studies.length} done`;
  const resumed = journal.done;
  if (resumed > 0) console.error(printable(`Resuming ${out}: ${tally()}.`));

  const signal = interruption();
  if (resumed < trials.length + studies.length) {
    const room = roomFor(experiment, options.server);
    const testbed = room
      ? await LiveTestbed.open(room, experiment, journal, signal)
      : offlineTestbed(experiment.file, options.workers, signal);
    try {
      await execute(experiment, journal, testbed).finally(() => testbed.close());
    } catch (error) {
      await writeResults(experiment, journal);
      if (error instanceof InputError) throw error;
      const cause = signal.aborted ? 'Interrupted.' : (error as Error).message;
      throw new Error(`${cause}\n${out} has ${tally()}. Run it again, without --force, to resume.`);
    }
  }

  const results = await writeResults(experiment, journal);
  if (json) printJson({ ...facts, resumed, ...resultsAsJson(results) });
  else console.log(printable(`${heading}\n\n${describeResults(results)}`));
}

function roomFor({ file, medium }: Experiment, server?: string): RemoteRoom | undefined {
  if (MEDIA[medium].live === (server !== undefined)) {
    return server === undefined ? undefined : new RemoteRoom(server);
  }
  throw new InputError(
    MEDIA[medium].live
      ? `The medium of ${file.path} is ${medium}, which needs a live room. Give its dashboard link with --server.`
      : `The medium of ${file.path} is ${medium}, which runs offline. Leave out --server, or set the medium to simulated or acoustic.`,
  );
}

/** The first Ctrl-C asks for an orderly stop. A second one ends the process, as usual. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  return controller.signal;
}

/** Does what the journal lacks. */
async function execute({ file, trials, studies }: Experiment, journal: Journal, testbed: Testbed) {
  const { outcomes } = journal;
  await withProgressBar(
    trials.length,
    'trials',
    (show) =>
      testbed.runTrials(
        trials.filter(({ index }) => !outcomes.has(index)),
        (results) => {
          journal.add(results);
          show(outcomes.size);
        },
        (share) => show(outcomes.size + share),
      ),
    { doneBefore: outcomes.size },
  );
  for (const study of studies.filter(({ index }) => !journal.studies.has(index))) {
    const { index, request } = study;
    const path = studyPath(journal, study);
    await mkdir(dirname(path), { recursive: true });
    await withProgressBar(
      0,
      `slots of study ${index + 1} of ${studies.length} (${request.study})`,
      (show) =>
        file.at(['sensing', studies.findIndex((one) => one.request === request)], () =>
          testbed.runStudy(study, path, show),
        ),
    );
    journal.add([{ study: index }]);
  }
}
