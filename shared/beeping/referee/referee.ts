import type { Input } from '../model/inputs.ts';
import { MIS, type Output, type Problem } from '../model/problem.ts';
import type { NodeState } from '../model/state.ts';
import type { Neighbourhoods } from './neighbourhoods.ts';
import { type OutputVerdict, outputCheck } from './output-check.ts';

/**
 * Judges the nodes against a graph. An MIS costs one node's degree for each change of membership.
 * Any other problem has its own check, which is asked again after each slot with a change.
 * Every node begins away, and counts only while it is not.
 */
export class Referee {
  neighbours: Neighbourhoods = { size: 0, of: () => new Int32Array() };
  states: NodeState[] = [];
  /** Empty for an MIS. */
  outputs: Output[] = [];
  /** For the problem's check. Empty for an MIS. */
  readonly nodes = { inputs: [] as Input[], names: [] as string[] };
  readonly problem: Problem;
  /** The slot that began the present streak of stable slots. */
  stableAtSlot: number | null = null;
  #memberNeighbours = new Int32Array();
  #counts = { members: 0, conflicts: 0, uncovered: 0, undecided: 0 };
  #check?: ReturnType<typeof outputCheck>;
  #verdict?: OutputVerdict;

  constructor(problem = MIS) {
    this.problem = problem;
  }

  /** No two neighbours are in conflict, as two members are. */
  get independent(): boolean {
    return (this.#outputVerdict?.conflicts.length ?? this.#counts.conflicts) === 0;
  }

  /** The problem is solved. With nobody present, nobody has been elected. */
  get valid(): boolean {
    const { conflicts, uncovered, members } = this.#counts;
    return this.#outputVerdict?.valid ?? (conflicts === 0 && uncovered === 0 && members > 0);
  }

  get #outputVerdict(): OutputVerdict | undefined {
    if (!this.problem.check) return undefined;
    this.#check ??= outputCheck(this.problem, this.neighbours, this.states, this.nodes);
    this.#verdict ??= this.#check(this.outputs);
    return this.#verdict;
  }

  /** Call it as a node begins a life. */
  setNode(node: number, name: string, input: Input = null): void {
    if (!this.problem.check) return;
    this.nodes.names[node] = name;
    this.nodes.inputs[node] = input;
    this.#check = this.#verdict = undefined;
  }

  /** The nodes keep their states, and a streak goes on if it holds on the new graph. */
  setGraph(neighbours: Neighbourhoods): void {
    const { states, outputs } = this;
    this.#check = this.#verdict = undefined;
    this.outputs = this.problem.check ? new Array<Output>(neighbours.size).fill(null) : [];
    this.neighbours = neighbours;
    this.states = new Array<NodeState>(neighbours.size).fill('away');
    this.#memberNeighbours = new Int32Array(neighbours.size);
    this.#counts = { members: 0, conflicts: 0, uncovered: 0, undecided: 0 };
    for (const [node, state] of states.entries()) this.setState(node, state, outputs[node]);
  }

  setState(node: number, state: NodeState, output: Output = null): void {
    const [counts, before] = [this.#counts, this.states[node]!];
    if (this.problem.check) {
      if ((state === 'away') !== (before === 'away')) this.#check = undefined;
      if (!this.#check || output !== this.outputs[node]) this.#verdict = undefined;
      this.outputs[node] = output;
    }
    if (state === before) return;
    counts.undecided += Number(this.#isUndecided(state)) - Number(this.#isUndecided(before));
    if (this.#isUncovered(node)) counts.uncovered--;
    this.states[node] = state;
    if (this.#isUncovered(node)) counts.uncovered++;

    const joined = Number(state === 'mis') - Number(before === 'mis');
    if (joined === 0) return;
    counts.members += joined;
    counts.conflicts += joined * this.#memberNeighbours[node]!;
    for (const neighbour of this.neighbours.of(node)) {
      if (this.#isUncovered(neighbour)) counts.uncovered--;
      this.#memberNeighbours[neighbour]! += joined;
      if (this.#isUncovered(neighbour)) counts.uncovered++;
    }
  }

  /** A slot is stable if it ends valid, with nobody asleep, and in an MIS nobody competing. */
  closeSlot(slot: number): void {
    const stable = this.valid && this.#counts.undecided === 0;
    this.stableAtSlot = stable ? (this.stableAtSlot ?? slot) : null;
  }

  /** Pairs of neighbouring members, the lower index first. */
  conflicts(): [number, number][] {
    if (this.#outputVerdict) return this.#outputVerdict.conflicts;
    if (this.independent) return [];
    return this.nodesIn('mis').flatMap((member) =>
      [...this.neighbours.of(member)]
        .filter((other) => other > member && this.states[other] === 'mis')
        .map((other): [number, number] => [member, other]),
    );
  }

  /** Nodes that are neither members nor next to one, or that the problem's check calls unsolved. */
  uncovered(): number[] {
    if (this.#outputVerdict) return this.#outputVerdict.unsolved;
    if (this.#counts.uncovered === 0) return [];
    return [...this.states.keys()].filter((node) => this.#isUncovered(node));
  }

  nodesIn(state: NodeState): number[] {
    return [...this.states.keys()].filter((node) => this.states[node] === state);
  }

  #isUncovered(node: number): boolean {
    const state = this.states[node];
    return state !== 'mis' && state !== 'away' && this.#memberNeighbours[node] === 0;
  }

  #isUndecided(state: NodeState): boolean {
    return state === 'asleep' || (state === 'competing' && !this.problem.check);
  }
}
