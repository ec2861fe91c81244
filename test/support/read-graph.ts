import { parseGraphFile } from '../../server/formats/graphs/load.ts';
import { edgesOf } from '../../shared/beeping/graph/graph.ts';

/** Reads an upload, and gives its names and its edges, such as `a~b`, in sorted order. */
export function read(content: string | Buffer, options?: Parameters<typeof parseGraphFile>[2]) {
  const { graph, format, notes } = parseGraphFile(Buffer.from(content), 'upload', options);
  const edges = edgesOf(graph).map((edge) =>
    edge
      .map((node) => graph.names[node])
      .sort()
      .join('~'),
  );
  return { names: [...graph.names].sort(), edges: edges.sort(), format, notes };
}
