import { computed, signal } from '@preact/signals';
import { auto } from '../../../shared/beeping/algorithms/auto.ts';
import type { RunRequest } from '../../../shared/beeping/records/run-settings.ts';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import { numberSeedOf } from '../../../shared/random.ts';
import { HALL_NODES, type Scenario } from '../../../shared/room/runs/scenarios.ts';
import { requestJson } from './api.ts';
import { medium, playerCount, startRun } from './commands.ts';
import { algorithms, room } from './feed.ts';
import { type GraphFileReading, withPageControls } from './graph-file.ts';
import { slotFor } from './next-slot.ts';
import { inPageWords } from './page-words.ts';

export const NEAR = 'near';
export const UPLOADED = 'uploaded';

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
  /** In percent, as typed. Only the simulated medium takes these. */
  miss: string;
  falseAlarm: string;
  experiment: boolean;
  upload?: Upload & { fileName: string };
  reading?: GraphFileReading;
}>({ set: {}, wake: 'together', seed: '', miss: '', falseAlarm: '', experiment: false });

export function edit(changes: Partial<typeof draft.value>): void {
  draft.value = { ...draft.value, ...changes };
}

const isHall = computed(() => playerCount.value >= HALL_NODES);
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

/** As a request has it. Undefined for the open air. */
function graphAsked(choice: string): RunRequest['graph'] {
  const { upload } = draft.value;
  if (choice === UPLOADED) return { names: upload!.names, edges: upload!.edges };
  return choice === NEAR ? `near:${room.value!.nearest}` : choice || undefined;
}

/** Noise is the one ready-made run that is about no graph of its own. */
export function playScenario({ name, rules }: Scenario): Promise<void> {
  const own = rules({ nodeCount: playerCount.value, nearest: room.value!.nearest });
  const graph = name === 'noise' ? (graphAsked(chosenGraph.value) ?? 'clique') : undefined;
  const { experiment } = draft.value;
  return startRun(() => ({ scenario: name, graph, experiment }), own.medium);
}

export function startDraft(): Promise<void> {
  const { set, wake, experiment, seed, miss, falseAlarm } = draft.value;
  const share = (percent: string) =>
    (medium.value === 'simulated' && Number(percent) / 100) || undefined;
  return startRun(() => ({
    algorithm: chosenAlgorithm.value.name,
    graph: graphAsked(chosenGraph.value),
    set,
    wake,
    experiment,
    seed: numberSeedOf(seed) ?? (seed || undefined),
    miss: share(miss),
    falseAlarm: share(falseAlarm),
  }));
}

export async function uploadGraph(file: File, options: GraphFileOptions = {}): Promise<void> {
  const query = new URLSearchParams({ name: file.name });
  for (const [key, value] of Object.entries(options)) if (value) query.set(key, String(value));
  try {
    const graph = await requestJson<Upload>('POST', `/graphs?${query}`, file);
    const reading = { file, options, said: graph.notes.join(' ') };
    edit({ graph: UPLOADED, upload: { ...graph, fileName: file.name }, reading });
  } catch (error) {
    const message = inPageWords(error as Error);
    // Start must not take the file before for this one.
    const { graph } = draft.value;
    const reading = { file, options, said: message };
    edit({ graph: graph === UPLOADED ? undefined : graph, upload: undefined, reading });
    throw new Error(withPageControls(message));
  }
}
