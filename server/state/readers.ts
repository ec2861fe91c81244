import { edgesOf } from '../../shared/beeping/graph/graph.ts';
import type { RunListing } from '../../shared/beeping/records/run-view.ts';
import { parseGraphFile } from '../formats/graphs/load.ts';
import { storedView } from '../formats/recordings/read.ts';

// These run on threads. A large answer is JSON already, which costs the server no time to pass on.

export function graphJson(upload: Parameters<typeof parseGraphFile>): string {
  const { graph, format, notes } = parseGraphFile(...upload);
  return JSON.stringify({ names: graph.names, edges: edgesOf(graph), format, notes });
}

export async function viewJson({ id, path }: { id: string; path: string }): Promise<string> {
  return JSON.stringify(await storedView(id, path));
}

/** Reads to the end, and so finds any damage. */
export async function listing({ id, path }: { id: string; path: string }): Promise<RunListing> {
  const { status, algorithm, medium, model, startedAt, states, valid } = await storedView(id, path);
  return {
    id,
    status,
    algorithm,
    medium,
    model,
    startedAt,
    nodes: Object.keys(states).length,
    valid,
  };
}
