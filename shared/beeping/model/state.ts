export const NODE_STATES = ['asleep', 'inactive', 'competing', 'mis', 'away'] as const;

/**
 * An algorithm sets `inactive`, `competing` and `mis`. The slot loop adds `asleep` and `away`.
 * @example const states: NodeState[] = Object.values(run.view().states);
 */
export type NodeState = (typeof NODE_STATES)[number];
