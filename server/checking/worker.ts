import { rmSync } from 'node:fs';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import { MOST_TRACED_NODES, Trace } from '../../shared/analysis/trace.ts';
import { ADVERSARIES, trialOf } from '../../shared/checking/cases.ts';
import { type CheckSettings, checkAlgorithm } from '../../shared/checking/check.ts';
import type { Failure } from '../../shared/checking/examiner.ts';
import { spellOut } from '../../shared/graph/generators.ts';
import { InputError } from '../../shared/input-error.ts';
import type { Algorithm } from '../../shared/model/algorithm.ts';
import { builtInProblem, MIS } from '../../shared/model/problem.ts';
import { simCommand } from '../../shared/simulation/command.ts';
import { recordTrial } from '../../shared/simulation/trial.ts';
import { evaluate } from '../formats/algorithms/load.ts';
import { type ProblemChoice, withProblem } from '../formats/algorithms/problem.ts';
import { recordOffline } from '../formats/recordings/write.ts';
import type { HandIn } from './hand-ins.ts';
import { type CheckResult, type Counterexample, errorResult } from './result.ts';

// One process checks one file, so that nothing that the file does can reach another's result.

export interface Job {
  handIn: HandIn;
  settings: CheckSettings;
  /** `option` is as the lecturer typed it. */
  problem?: { choice: ProblemChoice; option: string };
  recordingPath: string;
}

/** Before the result come signs of life. */
export type JobMessage = { result: CheckResult } | 'alive';

const SIGN_OF_LIFE_MS = 500;
const MOST_TRACE_ROWS = 24;
/** The recording goes on for so long after the fault has shown. */
const SLOTS_AFTER_FAULT = 50;

const CRASH_ADVICE =
  'It fails only with a crash. If it is not meant to repair one, add "bearsCrashes: false" to its definition.';
const START_ADVICE =
  'It fails only if nodes wake in different slots. If it needs them to wake together, add "common-start" to its assumes.';
const NOT_REPEATED =
  'The failure did not show again with the same seed. Does the file use Math.random, or keep a variable outside run?';

function check(job: Job, onTrial: () => void): CheckResult {
  const { handIn, settings, problem } = job;
  const { file, bundle } = handIn;
  const own = bundle ? evaluate(bundle) : findAlgorithm(file);
  const algorithm = withProblem(own, problem?.choice);
  const judge = algorithm.problem ?? MIS;
  const { refusal, failure, costs, trials, adversaries, notes } = checkAlgorithm(
    algorithm,
    settings,
    onTrial,
  );
  const shown = failure && show(failure, algorithm, job);
  return {
    file,
    passed: costs !== undefined,
    verdict: refusal ? 'refused' : (failure?.kind ?? 'passed'),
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
  let passes = false;
  rmSync(recordingPath, { force: true });
  try {
    recordOffline(recordingPath, trial, (write) => {
      const { slots: stableAfter } = recordTrial({ ...trial, settings }, (record) => {
        trace.add(record);
        write(record);
      });
      passes = stableAfter !== null;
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
      simCommand({ ...settings, algorithm: handIn.file }, others) +
      (nodeCount <= MOST_TRACED_NODES ? ' --trace' : ''),
  };
  const mayAssumeStart = exercise.assumes?.includes('common-start') !== false;
  const notes = passes ? [NOT_REPEATED] : [];
  if (handIn.bundle && crash && !exercise.crashes) notes.push(CRASH_ADVICE);
  if (handIn.bundle && wake && mayAssumeStart) notes.push(START_ADVICE);
  return { counterexample, notes };
}

process.once('message', (job: Job) => {
  // These are taken before the file runs, since it may replace them.
  const post = process.send!.bind(process);
  const send = (message: JobMessage, sent = () => {}) => post(message, undefined, {}, sent);
  const exit = process.exit.bind(process);
  let lastSignMs = 0;
  function onTrial(): void {
    if (performance.now() < lastSignMs + SIGN_OF_LIFE_MS) return;
    lastSignMs = performance.now();
    send('alive');
  }
  let result: CheckResult;
  try {
    result = check(job, onTrial);
  } catch (error) {
    result = errorResult(job.handIn.file, String((error as Error)?.message ?? error));
  }
  send({ result }, () => exit());
});
