import { computed, signal } from '@preact/signals';
import { auto } from '../../../shared/beeping/algorithms/auto.ts';
import type { RunRequest } from '../../../shared/beeping/records/run-settings.ts';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import { numberSeedOf } from '../../../shared/random.ts';
import { requestJson } from './api.ts';
import { playerCount, startRun } from './commands.ts';
import { algorithms, room } from './feed.ts';
import { type GraphFileReading, inPageWords } from './graph-file.ts';
import { slotFor } from './next-slot.ts';

export const NEAR = 'near';
export const UPLOADED = 'uploaded';

/** With fewer, everyone is everyone's neighbour. */
const HALL_NODES = 6;

type ListedGraph = Exclude<RunRequest['graph'], string | undefined>;

type Upload = ListedGraph & { format: string; notes: string[] };

/** What the host has chosen for the next run. What they have not is chosen to suit the room. */
export const draft = signal<{
  algorithm?: string;
  /** Empty for the open air. */
  graph?: string;
  set: Record<string, number>;
  wake: string;
  seed: string;
  experiment: boolean;
  upload?: Upload & { fileName: string };
  reading?: GraphFileReading;
}>({ set: {}, wake: 'together', seed: '', experiment: false });

export function edit(changes: Partial<typeof draft.value>): void {
  draft.value = { ...draft.value, ...changes };
}

export const isHall = computed(() => playerCount.value >= HALL_NODES);
export const chosenGraph = computed(() => draft.value.graph ?? (isHall.value ? NEAR : ''));
/** The host's pick, or else their own file. A file that is saved under a new name loses the pick. */
export const chosenAlgorithm = computed<(typeof algorithms.value)[number]>(
  () =>
    algorithms.value.find(({ name }) => name === draft.value.algorithm) ??
    algorithms.value.find(({ hash }) => hash) ??
    auto,
);

export const nextSlot = computed(
  () => room.value && slotFor(room.value, chosenAlgorithm.value, chosenGraph.value !== ''),
);

export function electAmongNeighbours(rules: Partial<RunRequest> = {}) {
  return startRun({ algorithm: auto.name, ...rules, graph: `near:${room.value!.nearest}` });
}

export function startDraft() {
  const { set, wake, experiment, seed, upload } = draft.value;
  const algorithm = chosenAlgorithm.value.name;
  const rules = {
    algorithm,
    set,
    wake,
    experiment,
    seed: numberSeedOf(seed) ?? (seed || undefined),
  };
  const choice = chosenGraph.value;
  if (choice === NEAR) return electAmongNeighbours(rules);
  const graph = choice === UPLOADED ? { names: upload!.names, edges: upload!.edges } : choice;
  return startRun({ ...rules, graph: graph || undefined });
}

export async function uploadGraph(file: File, options: GraphFileOptions = {}): Promise<void> {
  const query = new URLSearchParams({ name: file.name });
  for (const [key, value] of Object.entries(options)) if (value) query.set(key, String(value));
  try {
    const graph = await requestJson<Upload>('POST', `/graphs?${query}`, file);
    const reading = { file, options, said: graph.notes.join(' ') };
    edit({ graph: UPLOADED, upload: { ...graph, fileName: file.name }, reading });
  } catch (error) {
    const { message } = error as Error;
    // Start must not take the file before for this one.
    const { graph } = draft.value;
    const reading = { file, options, said: message };
    edit({ graph: graph === UPLOADED ? undefined : graph, upload: undefined, reading });
    throw new Error(inPageWords(message));
  }
}
