import { rmSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { findAlgorithm, requireOwnName } from '../../shared/beeping/algorithms/registry.ts';
import { spellOut } from '../../shared/beeping/graph/generators.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { builtInProblem, MIS } from '../../shared/beeping/model/problem.ts';
import { InputError } from '../../shared/input-error.ts';
import { MOST_TRACED_NODES, Trace } from '../analysis/trace.ts';
import { bundleThrough } from '../formats/algorithms/bundle.ts';
import { withProblem } from '../formats/algorithms/problem.ts';
import { recordOffline, recordWriter } from '../formats/recordings/write.ts';
import { simCommand } from '../simulator/command.ts';
import { confined } from './confinement.ts';
import { fenceFor } from './fence.ts';
import { type Job, type JobMessage, MOST_MEMORY_MB } from './job.ts';
import { type CheckResult, type Counterexample, errorResult, verdictOn } from './result.ts';
import { ADVERSARIES, trialOf } from './search/cases.ts';
import { checkAlgorithm } from './search/check.ts';
import type { Failure } from './search/examiner.ts';

// One process checks one file, so that a file that hangs or fills the memory costs no other its result.

const SIGN_OF_LIFE_MS = 500;
const MOST_TRACE_ROWS = 24;
/** The recording goes on for so long after the fault has shown. */
const SLOTS_AFTER_FAULT = 50;

const CRASH_ADVICE =
  'It fails only with a crash. If it is not meant to repair one, add "bearsCrashes: false" to its definition.';
const START_ADVICE =
  'It fails only if nodes wake in different slots. If it needs them to wake together, add "common-start" to its assumes.';

async function check(job: Job, onTrial: () => void): Promise<CheckResult> {
  const { handIn, settings, problem } = job;
  const { file, code } = handIn;
  const bundle = code && (await bundleThrough(fenceFor(code.path, code.fence), code.path));
  const own = bundle ? confined(bundle) : findAlgorithm(file);
  if (bundle) requireOwnName(own, bundle.file);
  const algorithm = withProblem(own, problem?.choice);
  const judge = algorithm.problem ?? MIS;
  const { refusal, failure, costs, trials, adversaries, notes } = checkAlgorithm(
    algorithm,
    settings,
    onTrial,
  );
  const verdict = refusal ? 'refused' : verdictOf(failure);
  // `sim` confines nothing, so it could not repeat what is only not allowed.
  const shown = failure && verdict !== 'refused' ? show(failure, algorithm, job) : undefined;
  return {
    file,
    passed: costs !== undefined,
    verdict,
    error: refusal ?? failure?.what ?? null,
    counterexample: shown?.counterexample ?? null,
    algorithm: algorithm.name,
    problem: judge.name,
    judgedItself: !problem && !isBuiltIn(algorithm),
    trials,
    against: adversaries.map((adversary) => ADVERSARIES[adversary]),
    notes: [...(bundle?.notes ?? []), ...notes, ...(shown?.notes ?? [])],
    costs,
  };
}

function verdictOf(failure?: Failure): CheckResult['verdict'] {
  if (!failure) return 'passed';
  return failure.kind === 'error' ? verdictOn(failure.what) : failure.kind;
}

/** A file may give its own check the name of a built-in problem. */
function isBuiltIn({ problem = MIS }: Algorithm): boolean {
  return problem.check === builtInProblem(problem.name)?.check;
}

/** Plays the failure once more, for its trace and its recording. */
function show({ tried, kind, slots }: Failure, algorithm: Algorithm, job: Job) {
  const { handIn, problem, recordingPath, settings: exercise } = job;
  const trial = trialOf(tried, algorithm);
  const { wake, crash, arbitraryStart, input } = trial.settings;
  const { nodeCount, edges, seed } = tried;
  const maxSlots = kind === 'no-answer' ? trial.settings.maxSlots : slots + SLOTS_AFTER_FAULT;
  const settings = { ...trial.settings, maxSlots };
  const trace = new Trace();
  rmSync(recordingPath, { force: true });
  const write = recordWriter(recordingPath);
  try {
    recordOffline({ ...trial, settings }, (record) => {
      trace.add(record);
      write(record);
    });
  } catch (error) {
    if (kind !== 'error' && !(error instanceof InputError)) throw error;
  }

  const others = { problem: problem?.option, graph: spellOut(nodeCount, edges), seed };
  const counterexample: Counterexample = {
    names: trial.graph.names,
    edges,
    seed,
    wake,
    crash,
    arbitraryStart,
    input,
    trace: trace.lines(MOST_TRACE_ROWS),
    recording: recordingPath,
    command:
      simCommand({ ...settings, algorithm: handIn.code?.path ?? handIn.file }, others) +
      (nodeCount <= MOST_TRACED_NODES ? ' --trace' : ''),
  };
  const mayAssumeStart = exercise.assumes?.includes('common-start') !== false;
  const notes = [];
  if (handIn.code && crash && !exercise.crashes) notes.push(CRASH_ADVICE);
  if (handIn.code && wake && mayAssumeStart) notes.push(START_ADVICE);
  return { counterexample, notes };
}

/** Node's limit on the heap leaves out typed arrays. Only another thread can look while a trial runs. */
function limitMemory(mostBytes: number): void {
  const watch = `setInterval(() => process.memoryUsage.rss() > ${mostBytes} && process.kill(process.pid, 'SIGKILL'), 50)`;
  new Worker(watch, { eval: true }).unref();
}

process.once('message', async (job: Job) => {
  const send = (message: JobMessage, sent = () => {}) =>
    process.send!(message, undefined, {}, sent);
  let lastSignMs = 0;
  function onTrial(): void {
    if (performance.now() < lastSignMs + SIGN_OF_LIFE_MS) return;
    lastSignMs = performance.now();
    send('alive');
  }
  limitMemory(MOST_MEMORY_MB * 2 ** 20);
  const result = await check(job, onTrial).catch((error: Error) =>
    errorResult(job.handIn.file, String(error?.message ?? error)),
  );
  send({ result }, () => process.exit());
});
