import { computed, signal } from '@preact/signals';
import { leaderAlgorithm } from '../../../shared/algorithms/registry.ts';
import { algorithmNamed } from '../../../shared/model/catalog.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import type { RunRequest } from '../../../shared/protocol/run-settings.ts';
import { request, requestJson } from './api.ts';
import { medium, playerCount, startRun } from './commands.ts';
import { algorithms, phase, room, running } from './feed.ts';
import { page } from './navigation.ts';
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
  /** A file that was refused, with the formats that the refusal offers. */
  doubtful?: { file: File; formats: string[] };
}>({ set: {}, wake: 'together', seed: '', experiment: false });

export function edit(changes: Partial<typeof draft.value>): void {
  draft.value = { ...draft.value, ...changes };
}

export const isHall = computed(() => playerCount.value >= HALL_NODES);
export const chosenGraph = computed(() => draft.value.graph ?? (isHall.value ? NEAR : ''));
/** The host's pick, or else their own file. A file that is saved under a new name loses the pick. */
const wantedAlgorithm = computed(
  () =>
    algorithms.value.find(({ name }) => name === draft.value.algorithm) ??
    algorithms.value.find(({ hash }) => hash),
);
export const chosenAlgorithm = computed(
  () =>
    wantedAlgorithm.value ??
    algorithmNamed(chosenGraph.value === NEAR ? suitedTo(room.value) : 'room', algorithms.value),
);

export const nextSlot = computed(
  () => room.value && slotFor(room.value, chosenAlgorithm.value, chosenGraph.value !== ''),
);

/** Phones that no roll call has measured yet are taken to hear while they play. */
function suitedTo(view: RoomView | undefined): string {
  const phones = medium.value === 'acoustic' ? (view?.nodes ?? []) : [];
  return leaderAlgorithm(phones.map(({ health }) => ({ duplex: health.duplex !== false })));
}

/** The roll call decides the algorithm, so it comes first, while the lobby shows the map form. */
export async function electAmongNeighbours(rules: Partial<RunRequest> = {}) {
  let view = await requestJson<RoomView>('GET', '/room');
  if (medium.value === 'acoustic' && view.rollCall !== 'done') {
    if (running.value) await request('POST', `/runs/${phase.value?.id}/stop`);
    page.value = 'Lobby';
    view = await requestJson<RoomView>('POST', '/room/roll-call');
  }
  return startRun({ algorithm: suitedTo(view), ...rules, graph: `near:${view.nearest}` });
}

export function startDraft() {
  const {
    algorithm: _name,
    graph: _graph,
    doubtful: _doubtful,
    upload,
    seed,
    ...rest
  } = draft.value;
  const algorithm = wantedAlgorithm.value?.name;
  const rules = { ...rest, seed: seed || undefined };
  const choice = chosenGraph.value;
  if (choice === NEAR) return electAmongNeighbours({ ...rules, ...(algorithm && { algorithm }) });
  const graph = choice === UPLOADED ? { names: upload!.names, edges: upload!.edges } : choice;
  return startRun({ ...rules, algorithm: chosenAlgorithm.value.name, graph: graph || undefined });
}

export async function uploadGraph(file: File, format?: string): Promise<void> {
  const query = new URLSearchParams({ name: file.name, ...(format && { format }) });
  try {
    const graph = await requestJson<Upload>('POST', `/graphs?${query}`, file);
    edit({ graph: UPLOADED, upload: { ...graph, fileName: file.name }, doubtful: undefined });
  } catch (error) {
    const { message } = error as Error;
    const formats = [...message.matchAll(/--format ([\w-]+)/g)].map(([, name]) => name!);
    edit({ doubtful: { file, formats } });
    throw new Error(message.replaceAll('--format ', 'the format '));
  }
}
