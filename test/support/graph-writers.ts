/** A simple graph on the nodes 1 to n, with each edge once and its lower end first. */
export interface Drawn {
  nodes: number[];
  edges: [number, number][];
}

const lines = (...parts: (string | string[])[]) => `${parts.flat().join('\n')}\n`;
const lists = new WeakMap<Drawn, number[][]>();
function neighbours(graph: Drawn, node: number): number[] {
  if (!lists.has(graph)) {
    const all = graph.nodes.map(() => []);
    for (const [a, b] of graph.edges) {
      all[a - 1].push(b);
      all[b - 1].push(a);
    }
    lists.set(graph, all);
  }
  return lists.get(graph)[node - 1];
}
const counts = ({ nodes, edges }: Drawn) => `${nodes.length} ${edges.length}`;
const pairs = ({ edges }: Drawn, write: (a: number, b: number, row: number) => string) =>
  edges.map(([a, b], row) => write(a, b, row));
const matrixOf = (graph: Drawn, weight = (_a, _b) => '1', none = '0') =>
  graph.nodes.map((a) => {
    const linked = new Set(neighbours(graph, a));
    return graph.nodes.map((b) => (linked.has(b) ? weight(a, b) : none));
  });
const metis = (graph: Drawn, flags: string, before = '', after = '') =>
  lines(
    '% made up',
    `${counts(graph)} ${flags}`,
    graph.nodes.map(
      (node) =>
        before +
        neighbours(graph, node)
          .map((other) => other + after)
          .join(' '),
    ),
  );
const inSixes = (bits: string, padding: string) =>
  bits
    .padEnd(6 * Math.ceil(bits.length / 6), padding)
    .replace(/.{6}/g, (six) => String.fromCharCode(63 + Number.parseInt(six, 2)));
const binary = (value: number, width: number) => value.toString(2).padStart(width, '0');
const sizeOf = ({ nodes: { length } }: Drawn) =>
  length < 63 ? inSixes(binary(length, 6), '') : `~${inSixes(binary(length, 18), '')}`;

function sparse6(graph: Drawn): string {
  const width = Math.ceil(Math.log2(graph.nodes.length));
  const bits = graph.edges
    .toSorted(([, b], [, d]) => b - d)
    .map(
      ([a, b], at, all) =>
        `${all[at - 1]?.[1] === b ? '' : `0${binary(b - 1, width)}`}0${binary(a - 1, width)}`,
    );
  // Moving on to the last node first keeps the padding from reading as an edge.
  const last = graph.edges.some(([, b]) => b === graph.nodes.length)
    ? ''
    : `0${binary(graph.nodes.length - 1, width)}`;
  return lines(`:${sizeOf(graph)}${inSixes(bits.join('') + last, '1')}`);
}

interface Writer {
  format: string;
  write(graph: Drawn): string;
  /** The name that node k reads back with. Left out, k. */
  name?(node: number): string;
  /** The format has no way to list a node without edges. */
  edgesOnly?: boolean;
}

const fromZero = (node: number) => String(node - 1);
const labelled = (node: number) => `Seat ${node}`;

/** Each format, in the ways that people and programs write it. */
export const WRITERS: Record<string, Writer> = {
  'an edge list': {
    format: 'edge-list',
    write: (g) =>
      lines(
        '# made up',
        pairs(g, (a, b) => `${a}\t${b}`),
        g.nodes.map(String),
      ),
  },
  CSV: {
    format: 'edge-list',
    write: (g) =>
      lines(
        'Weight;Target;Source',
        pairs(g, (a, b) => `0,5;${b};${a}`),
        g.nodes.map((node) => `;;${node}`),
      ),
  },
  'networkx with dictionaries': {
    format: 'edge-list',
    edgesOnly: true,
    write: (g) => lines(pairs(g, (a, b) => `${a} ${b} {'weight': ${b}, 'kind': 'a b'}`)),
  },
  'networkx with tuple names': {
    format: 'python',
    edgesOnly: true,
    name: (node) => `(${node}, 0)`,
    write: (g) => lines(pairs(g, (a, b) => `(${a}, 0) (${b}, 0) {'weight': 2}`)),
  },
  'a printed list of tuples': {
    format: 'python',
    edgesOnly: true,
    name: labelled,
    write: (g) => `[${pairs(g, (a, b) => `('Seat ${a}', 'Seat ${b}')`).join(', ')}]`,
  },
  'a printed dictionary': {
    format: 'python',
    write: (g) =>
      `{${g.nodes.map((node) => `${node}: [${neighbours(g, node).join(', ')}]`).join(', ')}}`,
  },
  'printed nodes and links': {
    format: 'python',
    write: (g) =>
      `{'directed': False, 'graph': {'name': "it's", 'size': (1,)}, 'nodes': [${g.nodes.map((node) => `{'at': array([0., 1.]), 'id': ${node}}`)}], 'links': [${pairs(g, (a, b) => `{'weight': np.float64(0.5), 'kind': None, 'source': ${a}, 'target': ${b}}`)}]}`,
  },
  'a printed list of dictionaries': {
    format: 'python',
    edgesOnly: true,
    name: labelled,
    write: (g) => `[${pairs(g, (a, b) => `{'from': 'Seat ${a}', 'to': 'Seat ${b}'}`)}]`,
  },
  "networkx's multiline list": {
    format: 'multiline-adjacency-list',
    write: (g) =>
      lines(
        g.nodes.flatMap((node) => [
          `${node} ${neighbours(g, node).length}`,
          ...neighbours(g, node).map((other) => `${other} {'weight': 2}`),
        ]),
      ),
  },
  'an edge index': {
    format: 'json',
    name: fromZero,
    write: (g) =>
      JSON.stringify({
        num_nodes: g.nodes.length,
        edge_index: [0, 1].map((end) => g.edges.map((edge) => edge[end] - 1)),
      }),
  },
  'pandas with its index': {
    format: 'edge-list',
    edgesOnly: true,
    write: (g) =>
      lines(
        ',0,1',
        pairs(g, (a, b, row) => `${row},${a},${b}.0`),
      ),
  },
  "R's write.csv": {
    format: 'edge-list',
    edgesOnly: true,
    name: labelled,
    write: (g) =>
      lines(
        '"","V1","V2"',
        pairs(g, (a, b, row) => `"${row + 1}","Seat ${a}","Seat ${b}"`),
      ),
  },
  "R's write.table": {
    format: 'edge-list',
    edgesOnly: true,
    write: (g) =>
      lines(
        '"from" "to"',
        pairs(g, (a, b, row) => `"${row + 1}" ${a} ${b}`),
      ),
  },
  'contacts under a header': {
    format: 'edge-list',
    edgesOnly: true,
    write: (g) =>
      lines(
        't,i,j',
        pairs(g, (a, b, row) => `${20 * row},${a},${b}`),
      ),
  },
  'a line of counts': {
    format: 'counted-edge-list',
    write: (g) =>
      lines(
        counts(g),
        pairs(g, (a, b) => `${a} ${b}`),
      ),
  },
  'counts on two lines': {
    format: 'counted-edge-list',
    write: (g) =>
      lines(
        counts(g).split(' '),
        pairs(g, (a, b) => `${a} ${b} 0.5`),
      ),
  },
  'keywords for nodes and edges': {
    format: 'keyed-edge-list',
    write: (g) =>
      lines(
        pairs(g, (a, b) => `gain\t${a}\t${b}\t-70.25`),
        g.nodes.map((node) => `noise\t${node}\t-98.0\t3.0`),
      ),
  },
  SNAP: {
    format: 'snap',
    write: (g) =>
      lines(
        `# Nodes: ${g.nodes.length} Edges: ${g.edges.length}`,
        pairs(g, (a, b) => `${a}\t${b}`),
      ),
  },
  KONECT: {
    format: 'konect',
    write: (g) =>
      lines(
        '% sym positive',
        `% ${g.edges.length} ${g.nodes.length} ${g.nodes.length}`,
        pairs(g, (a, b) => `${a} ${b} 2 1700000000`),
      ),
  },
  'an adjacency list': {
    format: 'adjacency-list',
    write: (g) => lines(g.nodes.map((node) => `${node}: ${neighbours(g, node).join(' ')}`)),
  },
  METIS: { format: 'metis', write: (g) => metis(g, '') },
  'METIS with edge weights': { format: 'metis', write: (g) => metis(g, '1', '', ' 2') },
  'METIS with node weights': { format: 'metis', write: (g) => metis(g, '10', '3 ') },
  'METIS with all weights': { format: 'metis', write: (g) => metis(g, '111 2', '1 4 5 ', ' 7') },
  'a matrix': {
    format: 'matrix',
    name: fromZero,
    write: (g) => lines(matrixOf(g).map((row) => row.join(' '))),
  },
  'a weighted matrix under its size': {
    format: 'matrix',
    name: fromZero,
    write: (g) =>
      lines(
        `${g.nodes.length}`,
        matrixOf(g, (a, b) => `${a + b}.5e+00`).map((row) => row.join(' ')),
      ),
  },
  'a labelled matrix with empty cells': {
    format: 'matrix',
    name: labelled,
    write: (g) =>
      lines(
        'Who sits where',
        `,${g.nodes.map(labelled)}`,
        matrixOf(g, (a, b) => `${a * b}`, '').map((row, at) => `Seat ${at + 1},${row}`),
      ),
  },
  'a matrix under a header': {
    format: 'matrix',
    name: labelled,
    write: (g) => lines(`${g.nodes.map(labelled)}`, matrixOf(g).map(String)),
  },
  DIMACS: {
    format: 'dimacs',
    write: (g) =>
      lines(
        'c made up',
        `p edge ${counts(g)}`,
        pairs(g, (a, b) => `e ${a} ${b}`),
        'best known: 4',
      ),
  },
  'Matrix Market': {
    format: 'matrix-market',
    write: (g) =>
      lines(
        '%%MatrixMarket matrix coordinate pattern general',
        `${g.nodes.length} ${counts(g)}`,
        pairs(g, (a, b) => `${a} ${b}`),
      ),
  },
  GraphML: {
    format: 'graphml',
    write: (g) =>
      lines(
        '<graphml><graph>',
        pairs(g, (a, b) => `<edge source="${a}" target="${b}"/>`),
        g.nodes.map((node) => `<node id="${node}"/>`),
        '</graph></graphml>',
      ),
  },
  'yEd with a group': {
    format: 'graphml',
    name: labelled,
    write: (g) =>
      lines(
        '<graphml><graph><node id="box" yfiles.foldertype="group"><data key="d"><y:NodeLabel>Box</y:NodeLabel></data><graph>',
        g.nodes.map(
          (node) =>
            `<node id="n${node}"><data key="d"><y:ShapeNode><y:NodeLabel>Seat ${node}<y:LabelModel/> </y:NodeLabel></y:ShapeNode></data></node>`,
        ),
        '</graph></node>',
        pairs(g, (a, b) => `<edge source="n${a}" target="n${b}"/>`),
        '</graph></graphml>',
      ),
  },
  GEXF: {
    format: 'gexf',
    name: labelled,
    write: (g) =>
      lines(
        '<?xml version="1.0"?><gexf><graph><nodes>',
        g.nodes.map((node) => `<node id="${node}" label="Seat ${node}"/>`),
        '</nodes><edges>',
        pairs(g, (a, b, id) => `<edge id="${id}" source="${a}" target="${b}"/>`),
        '</edges></graph></gexf>',
      ),
  },
  GML: {
    format: 'gml',
    name: labelled,
    write: (g) =>
      lines(
        'Creator "a [test]"',
        'graph',
        '[',
        g.nodes.map((node) => `node [ id ${node} label "Seat&#32;${node}" graphics [ id 0 ] ]`),
        pairs(g, (a, b) => `edge [ source ${a} target ${b} ]`),
        ']',
      ),
  },
  Pajek: {
    format: 'pajek',
    name: labelled,
    write: (g) =>
      lines(
        `*Vertices ${g.nodes.length}`,
        g.nodes.map((node) => ` ${node} "Seat ${node}" 0.1 0.2`),
        '*Arcs',
        '*Edges',
        pairs(g, (a, b) => `${a} ${b} 1`),
      ),
  },
  'Pajek lists': {
    format: 'pajek',
    write: (g) =>
      lines(
        `*vertices ${g.nodes.length}`,
        '*edgeslist',
        g.nodes.map((node) => [node, ...neighbours(g, node)].join(' ')),
      ),
  },
  TGF: {
    format: 'tgf',
    name: labelled,
    write: (g) =>
      lines(
        g.nodes.map((node) => `${node} Seat ${node}`),
        '#',
        pairs(g, (a, b) => `${a} ${b} next to`),
      ),
  },
  graph6: {
    format: 'graph6',
    name: fromZero,
    write: (g) =>
      lines(
        sizeOf(g) +
          inSixes(
            matrixOf(g)
              .map((row, at) => row.slice(0, at).join(''))
              .join(''),
            '0',
          ),
      ),
  },
  sparse6: { format: 'sparse6', name: fromZero, write: sparse6 },
  DOT: {
    format: 'dot',
    write: (g) =>
      lines(
        'graph {',
        g.nodes.map(String),
        pairs(g, (a, b) => `${a} -- ${b};`),
        '}',
      ),
  },
  'DOT with attributes': {
    format: 'dot',
    name: labelled,
    write: (g) =>
      lines(
        'strict graph "" {',
        'node [shape=box];',
        g.nodes.map((node) => `"Seat ${node}" [color="a -- b"];`),
        pairs(g, (a, b) => `"Seat ${a}" -- "Seat ${b}" [weight=2];`),
        '}',
      ),
  },
  'DOT on one line': {
    format: 'dot',
    write: (g) =>
      `graph { ${g.nodes.join('; ')}; ${pairs(g, (a, b) => `${a} -- {${b}}`).join(' ')} }`,
  },
  'JSON by id': {
    format: 'json',
    write: ({ nodes, edges }) =>
      JSON.stringify({
        nodes: nodes.map((id) => ({ id })),
        edges: edges.map(([source, target]) => ({ source, target })),
      }),
  },
  'JSON by index': {
    format: 'json',
    write: ({ nodes, edges }) =>
      JSON.stringify({
        nodes: nodes.map((node) => ({ name: `${node}` })),
        links: edges.map(([a, b]) => ({ source: a - 1, target: b - 1 })),
      }),
  },
  "Cytoscape's JSON": {
    format: 'json',
    write: ({ nodes, edges }) =>
      JSON.stringify({
        elements: {
          nodes: nodes.map((id) => ({ data: { id } })),
          edges: edges.map(([source, target]) => ({ data: { source, target } })),
        },
      }),
  },
  'a dictionary of lists': {
    format: 'json',
    write: (g) =>
      JSON.stringify(
        Object.fromEntries(g.nodes.map((node) => [node, neighbours(g, node)])),
        null,
        1,
      ),
  },
  'JSON pairs': {
    format: 'json-pairs',
    edgesOnly: true,
    write: ({ edges }) => JSON.stringify(edges),
  },
  'a JSON matrix': {
    format: 'json-matrix',
    name: fromZero,
    write: (g) => JSON.stringify(matrixOf(g).map((row) => row.map(Number))),
  },
};
