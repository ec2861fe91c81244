export const NODE_STATES = ['asleep', 'inactive', 'competing', 'mis', 'away'] as const;

/** An algorithm sets `inactive`, `competing` and `mis`. The slot loop adds `asleep` and `away`. */
export type NodeState = (typeof NODE_STATES)[number];
