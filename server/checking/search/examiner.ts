import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import { ENDLESS_LOOP } from '../../../shared/beeping/model/watchdog.ts';
import type { Trial, TrialScorer } from '../../../shared/beeping/referee/trial-scorer.ts';
import { InputError } from '../../../shared/input-error.ts';
import { startTrial } from '../../simulator/trial.ts';
import { type Case, isConnected, trialOf } from './cases.ts';

export interface Fault {
  /** `wrong`: the nodes settled on something that is no solution. `no-answer`: they did not settle in time. */
  kind: 'wrong' | 'no-answer' | 'error';
  /** What is wrong, in a sentence. */
  what: string;
  /** How many slots show it. */
  slots: number;
}

export interface Failure extends Fault {
  tried: Case;
}

/**
 * Work is counted, and not timed, so that a result is the same on every machine and beside any other
 * file. A unit is one node in one slot. These are the overheads in the same unit.
 */
const COSTS = { slot: 4, node: 60, trial: 150, endlessLoop: 4e7 };

const MOST_NAMED = 4;

/** Plays cases, judges them, and keeps count of the work. */
export class Examiner {
  readonly algorithm: Algorithm;
  work = 0;
  trials = 0;
  /** Those of trials that passed, such as a check that passes while nodes have no output. */
  readonly notes = new Set<string>();
  readonly #onTrial: () => void;

  constructor(algorithm: Algorithm, onTrial = () => {}) {
    this.algorithm = algorithm;
    this.#onTrial = onTrial;
  }

  /** Gives the trial's figures if it passes. */
  examine(tried: Case): { failure: Failure } | { failure?: undefined; figures(): Trial } {
    const trial = trialOf(tried, this.algorithm);
    let scorer: TrialScorer | undefined;
    try {
      const started = startTrial(trial);
      scorer = started.scorer;
      // Once all have halted, nothing can change any more.
      while (!scorer.over && !started.hasEnded()) started.step();
      const holds = scorer.referee.stableAtSlot !== null && (scorer.held || started.hasEnded());
      if (!holds) return { failure: { ...faultOf(scorer, started.hasEnded()), tried } };
      // A node that is cut off from the others may rightly have no output.
      const warning = scorer.passesWithoutOutput;
      if (warning && tried.crashes.length === 0 && isConnected(tried)) this.notes.add(warning);
      return {
        figures() {
          while (!started.scorer.over) started.step();
          return started.result();
        },
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message.includes(ENDLESS_LOOP)) this.work += COSTS.endlessLoop;
      return {
        failure: { kind: 'error', what: error.message, slots: (scorer?.slot ?? 0) + 1, tried },
      };
    } finally {
      const { nodeCount } = tried;
      this.work +=
        COSTS.trial + COSTS.node * nodeCount + (scorer?.slot ?? 0) * (nodeCount + COSTS.slot);
      this.trials++;
      this.#onTrial();
    }
  }
}

function faultOf({ referee, slot, lastChangeSlot }: TrialScorer, hasEnded: boolean): Fault {
  const { problem, outputs, states } = referee;
  const listed = (nodes: readonly number[]) =>
    `${nodes.length === 1 ? 'Node' : 'Nodes'} ${nodes.slice(0, MOST_NAMED).join(', ')}${nodes.length > MOST_NAMED ? ' and others' : ''}`;
  const hasSettled = hasEnded || lastChangeSlot < slot / 2;
  if (!hasSettled) {
    return { kind: 'no-answer', what: `The nodes still change after ${slot} slots.`, slots: slot };
  }

  const slots = hasEnded ? slot : lastChangeSlot + 1;
  const wrong = (what: string): Fault => ({ kind: 'wrong', what, slots });
  const [conflict] = referee.conflicts();
  if (conflict) {
    const ending = problem.check ? 'their outputs conflict' : 'both are members';
    return wrong(`Nodes ${conflict.join(' and ')} are neighbours, and in the end ${ending}.`);
  }
  const undecided = [...states.keys()].filter((node) =>
    problem.check
      ? states[node] !== 'away' && outputs[node] === null
      : states[node] === 'competing',
  );
  if (undecided.length > 0) {
    const when = hasEnded ? 'halted without deciding' : `had not decided after ${slot} slots`;
    return { kind: 'no-answer', what: `${listed(undecided)} ${when}.`, slots };
  }
  const unsolved = referee.uncovered();
  if (!problem.check)
    return wrong(`${listed(unsolved)} ended outside the MIS, with no member next door.`);
  const present = outputs.filter((_, node) => states[node] !== 'away');
  return wrong(
    `The outputs end as ${present.map((output) => JSON.stringify(output)).join(', ')}, which is no solution of ${problem.name}.`,
  );
}
