import { z } from 'zod';
import { InputError } from '../../../shared/input-error.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import { joinWithin } from './positions.ts';

/** An object whose keys may come in any letter case. */
function caseless<Shape extends z.ZodRawShape>(shape: Shape) {
  const lowerKeys = (value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toLowerCase(), item]))
      : value;
  return z.preprocess(lowerKeys, z.object(shape));
}

const idSchema = z.union([z.string(), z.number()], 'Give a string or a number');
const coordinateSchema = z.number().optional().catch(undefined);

const nodeSchema = z.preprocess(
  (node) => (typeof node === 'object' ? node : { id: node }),
  caseless({
    id: idSchema.nullish(),
    name: idSchema.nullish(),
    label: idSchema.nullish(),
    x: coordinateSchema,
    y: coordinateSchema,
    z: coordinateSchema,
  }),
);

// After a layout, d3 has replaced each end of a link with the node itself.
const endSchema = z.preprocess(
  (end) => z.object({ id: idSchema }).safeParse(end).data?.id ?? end,
  idSchema,
);
const linkSchema = z.preprocess(
  (link) => (Array.isArray(link) ? { source: link[0], target: link[1] } : link),
  caseless({ source: endSchema, target: endSchema }),
);

const fileSchema = caseless({
  directed: z.boolean().catch(false),
  nodes: z.array(nodeSchema),
  links: z.array(linkSchema).optional(),
  edges: z.array(linkSchema).optional(),
});

function parseJson(text: string): z.infer<typeof fileSchema> {
  try {
    return fileSchema.parse(JSON.parse(text));
  } catch (error) {
    if (error instanceof z.ZodError) {
      const { path = [], message } = error.issues[0] ?? {};
      throw new InputError(
        `Not node-link JSON, at ${z.core.toDotPath(path) || 'the top'}: ${message}.`,
      );
    }
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const cause = `The JSON is broken. ${message}`;
    if (!position) throw new InputError(cause);
    throw faultAt(text.slice(0, Number(position)).split('\n').length, cause);
  }
}

export function readNodeLink(text: string, draft: GraphDraft, radius?: number): void {
  const { nodes, directed, edges, links = edges } = parseJson(text);
  draft.directed = directed;
  for (const [index, { id, name, label }] of nodes.entries()) {
    const key = String(id ?? name ?? label ?? index);
    if (draft.has(key)) throw new InputError(`nodes[${index}] repeats the id "${key}".`);
    draft.node(key, (name ?? label)?.toString());
  }
  if (
    !links?.length &&
    nodes.some(({ x }) => x !== undefined) &&
    (!links || radius !== undefined)
  ) {
    const points = nodes.map(({ x, y, z = 0 }, index) => {
      if (x !== undefined && y !== undefined) return [x, y, z] as const;
      throw new InputError(`nodes[${index}] needs numbers for x and y.`);
    });
    joinWithin(points, radius, draft);
    return;
  }
  if (!links) throw new InputError('The JSON has "nodes", but no "links" or "edges".');

  const ends = links.flatMap(({ source, target }) => [source, target]);
  const byIndex =
    ends.every((end) => typeof end === 'number' && nodes[end]) &&
    (nodes.every(({ id }) => id === undefined) || !ends.every((end) => draft.has(String(end))));
  if (byIndex) draft.notes.push('The links were read as places in "nodes", counted from 0.');
  for (const [index, { source, target }] of links.entries()) {
    const end = (id: string | number) => {
      if (byIndex) return Number(id);
      if (draft.has(String(id))) return draft.node(String(id));
      throw new InputError(`Link ${index + 1} names "${id}", which is not in "nodes".`);
    };
    draft.edge(end(source), end(target));
  }
}
