import { writeFile } from 'node:fs/promises';
import { edgesOf } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { RunListing } from '../../shared/beeping/records/run-view.ts';
import type { SensingView } from '../../shared/protocol/sensing-view.ts';
import type { Sensing } from '../../shared/protocol/study-record.ts';
import { findingsOf } from '../../shared/room/studies/kinds/findings.ts';
import { viewOf } from '../../shared/room/studies/live-study.ts';
import { twinOf } from '../analysis/twin.ts';
import { parseGraphFile } from '../formats/graphs/load.ts';
import { EXPORT_FORMATS } from '../formats/recordings/formats.ts';
import { digestOf, readRecording, viewOfStored } from '../formats/recordings/read.ts';
import { SENSING_FORMATS } from '../formats/studies/formats.ts';
import { readSensing } from '../formats/studies/read.ts';
import { type PackedAlgorithms, unpacked } from './packed-algorithms.ts';

/** On a thread, the host's files. In place, the algorithms themselves. */
export type Trusted = { packed: PackedAlgorithms } | { all: readonly Algorithm[] };
/** The latest study is in memory, whatever the disk has taken. Any other is given by its path. */
export type Study = Sensing | string;

const algorithmsOf = (trusted: Trusted) =>
  ('all' in trusted ? trusted : unpacked(trusted.packed)).all;
const opened = async (study: Study) => (typeof study === 'string' ? readSensing(study) : study);

// These run on threads. A large answer is JSON already, which costs the server no time to pass on.

export function graphJson(upload: Parameters<typeof parseGraphFile>): string {
  const { graph, format, notes } = parseGraphFile(...upload);
  return JSON.stringify({ names: graph.names, edges: edgesOf(graph), format, notes });
}

export async function viewJson({ id, path }: { id: string; path: string }): Promise<string> {
  return JSON.stringify(viewOfStored(id, await digestOf(path)));
}

/** Reads to the end, and so finds any damage. */
export async function listing({ id, path }: { id: string; path: string }): Promise<RunListing> {
  const digest = await digestOf(path);
  const { status, algorithm, scenario, medium, model, startedAt, valid } = viewOfStored(id, digest);
  return {
    id,
    status,
    algorithm,
    scenario,
    medium,
    model,
    startedAt,
    nodes: digest.nodes.length,
    valid,
    firstStable: digest.story.firstStable,
  };
}

export async function twinJson(path: string, trusted: Trusted): Promise<string> {
  return JSON.stringify(await twinOf(readRecording(path), algorithmsOf(trusted)));
}

export function exportRun(
  { id, path, ending }: { id: string; path: string; ending: string },
  trusted: Trusted,
  toPath: string,
): Promise<void> {
  const { write } = EXPORT_FORMATS.get(ending)!;
  return writeFile(toPath, write(readRecording(path), id, algorithmsOf(trusted)));
}

export async function studyView({ id, path }: { id: string; path: string }): Promise<SensingView> {
  return viewOf(id, await readSensing(path));
}

export async function findingsJson(study: Study): Promise<string> {
  return JSON.stringify(findingsOf(await opened(study)));
}

export async function exportStudy(study: Study, ending: string, toPath: string): Promise<void> {
  await writeFile(toPath, SENSING_FORMATS.get(ending)!.write(await opened(study)));
}
