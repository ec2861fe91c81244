import type { NodeState } from '../model/state.ts';
import type { Neighbourhoods } from './neighbourhoods.ts';

/**
 * Judges states against a graph, at a cost of one node's degree for each change of membership.
 * Every node begins away, and counts only while it is not.
 */
export class Referee {
  neighbours: Neighbourhoods = { size: 0, of: () => new Int32Array() };
  states: NodeState[] = [];
  /** The slot that began the present streak of stable slots. */
  stableAtSlot: number | null = null;
  #memberNeighbours = new Int32Array();
  #counts = { members: 0, conflicts: 0, uncovered: 0, undecided: 0 };

  /** No two neighbours are members. */
  get independent(): boolean {
    return this.#counts.conflicts === 0;
  }

  /** The members are a maximal independent set. With nobody present, nobody has been elected. */
  get valid(): boolean {
    return this.independent && this.#counts.uncovered === 0 && this.#counts.members > 0;
  }

  /** The nodes keep their states, and a streak goes on if it holds on the new graph. */
  setGraph(neighbours: Neighbourhoods): void {
    const { states } = this;
    this.neighbours = neighbours;
    this.states = new Array<NodeState>(neighbours.size).fill('away');
    this.#memberNeighbours = new Int32Array(neighbours.size);
    this.#counts = { members: 0, conflicts: 0, uncovered: 0, undecided: 0 };
    for (const [node, state] of states.entries()) this.setState(node, state);
  }

  setState(node: number, state: NodeState): void {
    const [counts, before] = [this.#counts, this.states[node]!];
    if (state === before) return;
    counts.undecided += Number(isUndecided(state)) - Number(isUndecided(before));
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

  /** A slot is stable if it ends valid, with nobody competing or asleep. */
  closeSlot(slot: number): void {
    const stable = this.valid && this.#counts.undecided === 0;
    this.stableAtSlot = stable ? (this.stableAtSlot ?? slot) : null;
  }

  /** Pairs of neighbouring members, the lower index first. */
  conflicts(): [number, number][] {
    if (this.independent) return [];
    return this.nodesIn('mis').flatMap((member) =>
      [...this.neighbours.of(member)]
        .filter((other) => other > member && this.states[other] === 'mis')
        .map((other): [number, number] => [member, other]),
    );
  }

  /** Nodes that are neither members nor next to one. */
  uncovered(): number[] {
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
}

function isUndecided(state: NodeState): boolean {
  return state === 'competing' || state === 'asleep';
}
