import { batch, signal } from '@preact/signals';
import type { Input } from '../../../shared/beeping/model/inputs.ts';
import { RECORDING_FORMAT } from '../../../shared/beeping/records/recording.ts';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import { parseGraph } from '../../../shared/files/graphs/parse.ts';
import { decodeText, isGzip } from '../../../shared/files/text/decode-text.ts';
import { InputError } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { numberSeedOf } from '../../../shared/random.ts';
import { Scene } from '../../dashboard/graph/scene.ts';
import { type GraphFileReading, withPageControls } from '../../dashboard/state/graph-file.ts';
import { loadRecording } from '../../dashboard/state/load-recording.ts';
import { inPageWords } from '../../dashboard/state/page-words.ts';
import type { Playhead } from '../../dashboard/state/playhead.ts';
import { gunzipped } from '../../packing.ts';
import { saveFile } from '../../save-file.ts';
import { showAddress } from '../../storage.ts';
import {
  type Case,
  current,
  GRAPH_LIMITS,
  graph,
  graphOf,
  linked,
  listed,
  nameIn,
  ownWork,
  sizeInWords,
} from './case.ts';
import { caseIn, fragmentFor } from './link.ts';
import { discard, halt, isPlaying, mistake, notes, start, upsetsSoFar } from './run.ts';
import { isOnShelf, shelve, takeFromShelf } from './shelf.ts';

/** What the page has to say of the last thing that was asked of it. */
export const message = signal<{ text: string; bad?: boolean }>();
export const showsCode = signal(false);
/** Kept through runs and edits, so that the nodes stay in their places. */
export const scene = signal(new Scene());
export const recording = signal<{ fileName: string; playhead: Playhead }>();
export const reading = signal<GraphFileReading>();

/** Does what was asked, and shows the reason if it fails. */
export async function attempt(work: () => unknown): Promise<void> {
  message.value = undefined;
  reading.value = undefined;
  try {
    await work();
  } catch (error) {
    message.value = { text: inPageWords(error as Error), bad: true };
  }
}

/** A run that is playing starts again with the change. Throws an InputError if that leaves no graph. */
export function change(changes: Partial<Case>): void {
  const changed = { ...current.value, upsets: [], ...changes };
  graphOf(changed);
  const { code, graph: drawn } = ownWork();
  shelve({
    code: changed.code === code ? undefined : code,
    graph: changed.graph === drawn ? undefined : drawn,
  });
  const wasPlaying = isPlaying.value;
  batch(() => {
    discard();
    current.value = changed;
    takeFromShelf(ownWork());
    recording.value = undefined;
    if (changes.code !== undefined) forgetRemarks();
    const drawsAnew =
      changes.graph !== undefined ||
      (changes.seed !== undefined && typeof changed.graph === 'string');
    if (drawsAnew) scene.value = new Scene();
  });
  if (wasPlaying) start();
}

/** As `sim --seed` reads it, so that 007 is 7 in both. */
export function setSeed(text: string): void {
  const seed = numberSeedOf(text.trim() || '1');
  if (seed === undefined) throw new InputError('The seed must be a whole number, such as 0 or 42.');
  change({ seed: String(seed) });
}

/** `index` is the node's place in the graph. */
export function setInput(index: number, input: Input): void {
  const name = graph.value.names[index]!;
  const others = Object.entries(current.value.input).filter(([other]) => other !== name);
  change({ input: Object.fromEntries(input === null ? others : [...others, [name, input]]) });
}

/** The run stays on the screen, and the next one has the new code. */
export function typeCode(code: string): void {
  batch(() => {
    halt();
    forgetRemarks();
    current.value = { ...current.value, code };
  });
}

function forgetRemarks(): void {
  mistake.value = undefined;
  notes.value = [];
}

/** Code that somebody else may have written is shown, and runs only on a click. */
function adopt(changes: Partial<Case>, origin: string): void {
  discard();
  change(changes);
  showsCode.value = true;
  message.value = {
    text: `This code came from ${origin}. It runs only when you press Run, where it can reach neither the network nor your data.`,
  };
}

export async function openLink(): Promise<void> {
  const shared = await caseIn(location.hash);
  const isForeign = shared.code !== ownWork().code && !isOnShelf(shared.code);
  batch(() => {
    adopt(shared, 'a link');
    linked.value = { case: current.value, isForeign };
  });
}

export async function shareLink(): Promise<void> {
  const before = current.value;
  const shared = { ...before, upsets: upsetsSoFar() };
  const fragment = await fragmentFor(shared);
  if (current.value !== before) return shareLink();
  const isForeign = linked.value?.isForeign === true && ownWork().code === undefined;
  showAddress(fragment);
  batch(() => {
    current.value = shared;
    linked.value = { case: shared, isForeign };
  });
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const place = copied ? 'is copied, and stands in the address bar' : 'stands in the address bar';
  const onDisk =
    location.protocol === 'file:'
      ? ' It names a file on this computer, so others must put their own copy before the #.'
      : '';
  message.value = {
    text: `The link ${place}. It holds the code, the graph, the seed, the inputs, the errors and the crashes.${onDisk}`,
  };
}

export function saveCode(): void {
  const { code } = current.value;
  const fileName = `${nameIn(code)}.ts`;
  saveFile(new Blob([code]), fileName);
  message.value = {
    text: `To use the file, run: beeproom sim --algorithm ${fileName} --graph ring:30, or beeproom serve --algorithm ${fileName}`,
  };
}

/** A recording, an algorithm or a graph. */
export async function openFile(file: File, options: GraphFileOptions = {}): Promise<void> {
  // Zeros come from UTF-16.
  const head = (await file.slice(0, 400).text()).replaceAll('\0', '');
  if (head.includes(RECORDING_FORMAT)) {
    const playhead = await loadRecording(file.stream(), file.name);
    discard();
    recording.value = { fileName: file.name, playhead };
  } else if (file.size > LIMITS.requestBytes) {
    throw new InputError(
      `${file.name} is over ${LIMITS.requestBytes / 2 ** 20} MB, which is too large for this page.`,
    );
  } else if (/\.m?[jt]s$/i.test(file.name)) {
    adopt({ code: decodeText(new Uint8Array(await file.arrayBuffer())) }, file.name);
  } else await openGraph(file, options);
}

async function openGraph(file: File, options: GraphFileOptions): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const content = isGzip(bytes) ? await gunzipped(bytes, LIMITS.requestBytes) : bytes;
  try {
    const read = parseGraph(content, file.name, { ...options, limits: GRAPH_LIMITS });
    change({ graph: listed(read.graph) });
    message.value = {
      text: [
        `Read ${file.name} as ${read.format}: ${sizeInWords(graph.value)}.`,
        ...read.notes.map(withPageControls),
      ].join(' '),
    };
    reading.value = { file, options, said: read.notes.join(' ') };
  } catch (error) {
    const refusal = (error as Error).message;
    reading.value = { file, options, said: refusal };
    throw new InputError(withPageControls(refusal));
  }
}
