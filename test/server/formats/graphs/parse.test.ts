import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseGraphFile, readGraph } from '../../../../server/formats/graphs/load.ts';
import { writeGraph } from '../../../../server/formats/graphs/write.ts';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { buildGraph, edgesOf } from '../../../../shared/beeping/graph/graph.ts';
import { InputError } from '../../../../shared/input-error.ts';
import { scratchFile } from '../../../support/cli.ts';
import { WRITERS } from '../../../support/graph-writers.ts';
import { read } from '../../../support/read-graph.ts';

const SAVERS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n\r\n`),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  (text: string) => gzipSync(text),
];
const graphs = fc
  .tuple(fc.integer({ min: 3, max: 16 }), fc.integer({ min: 1, max: 9 }), fc.nat())
  .map(([count, tenths, seed]) => generateGraph(`gnp:${count},0.${tenths}`, seed))
  .map((graph) => ({
    nodes: graph.names.map((_, node) => node + 1),
    edges: edgesOf(graph).map(([a, b]) => [a + 1, b + 1]),
  }))
  // A matrix with a weight for every pair is refused, since it may be one of distances.
  .filter(
    ({ nodes: { length }, edges }) =>
      edges.length > 1 && edges.length < (length * (length - 1)) / 2,
  );

test.each(Object.entries(WRITERS))('a random graph reads back from %s', (_, writer) => {
  const { format, write, name = String, edgesOnly } = writer;
  let doubts = 0;
  const property = fc.property(graphs, fc.constantFrom(...SAVERS), (graph, save) => {
    const bytes = save(write(graph));
    const expected = {
      names: (edgesOnly ? [...new Set(graph.edges.flat())] : graph.nodes)
        .map((node) => name(node))
        .sort(),
      edges: graph.edges
        .map((edge) =>
          edge
            .map((node) => name(node))
            .sort()
            .join('~'),
        )
        .sort(),
    };
    expect(read(bytes, { format })).toMatchObject({ ...expected, format });
    let guessed;
    try {
      guessed = read(bytes);
    } catch (error) {
      // A small file may be of two formats. It is then refused, and never misread.
      expect(error.message).toContain(`--format ${format}:`);
      doubts++;
      return;
    }
    expect(guessed).toMatchObject(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(doubts).toBeLessThan(15);
});

test.each(Object.entries(WRITERS))('damage to %s never ends in a crash', (_, { write }) => {
  const scraps = fc.string({ unit: fc.constantFrom(...'"<>{}[],;\n -0e&'), maxLength: 3 });
  const property = fc.property(graphs, fc.nat(), scraps, (graph, place, scrap) => {
    const text = write(graph);
    const at = place % text.length;
    try {
      read(text.slice(0, at) + scrap + text.slice(at + 2));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

test.each([
  ['a title', 'Friends, 2024\n\nFROM,TO\nAnn Lee,"Bo, Jr"\n', 'Ann Lee~Bo, Jr'],
  ['a title and no header', 'Who sits by whom\n\nAnn Bo\nBo Cy', 'Ann~Bo Bo~Cy'],
  ['an unknown header over numbers', 'u,v\n1,2\n2,3', '1~2 2~3'],
  ['a fence and a no-break space', '```csv\na b,c\na\u00A0b,d\n```', 'a b~c a b~d'],
  ['a separator line', 'sep=;\na;b\nb;c', 'a~b b~c'],
  ['NetworkX attributes', "a b {'w': 1, 'k': 2}\nb c {}", 'a~b b~c'],
  ['decimal commas', '1 2 0,5\n2 3 1,5', '1~2 2~3'],
  ['weights like its names', '0 1 4\n0 2 8\n1 2 7\n1 3 2\n2 3 9', '0~1 0~2 1~2 1~3 2~3'],
  ['lists of one length', '0 1 3\n1 0 2\n2 1 3\n3 2 0', '0~1 0~3 1~2 2~3'],
  ['numbers that are respelled', 'from;to\n1 000;2.0\n\uFF12;1e1', '1000~2 10~2'],
  ['a row that is commented out', 'a,b\n#b,c\nb,d', 'a~b b~d'],
  ['the rule of a table in Markdown', '| from | to |\n|---|---|\n| a | b |', 'a~b'],
  ['an exponent after three decimals', 'from,to\n1.001E+03,3\n4,1001', '1001~3 1001~4'],
  ['addresses in hex', 'from,to\n0001,00E1\n0002,00E2', '0001~00E1 0002~00E2'],
  ['points that may group thousands', 'from;to\n1;2\n2;1.000', '1.000~2 1~2'],
  ["pandas' index over three rows", ',0,1\n0,1,2\n1,2,3\n2,3,1', '1~2 1~3 2~3'],
  ['nothing but 999', '0 999 999\n999 0 999\n999 999 0', ''],
  [
    'small numbers, and then large ones',
    'from,to\n1,2\n2,9999999\n9999999,1024',
    '1024~9999999 1~2 2~9999999',
  ],
  ['whole weights', '1 2 1\n2 3 1\n3 4 2', '1~2 2~3 3~4'],
  ['colons in its names', 'h:80 h:81\nh:81 h:82', 'h:80~h:81 h:81~h:82'],
  ['neighbours between commas', 'Al B: Cy D, "E, F"\nCy D: G H', 'Al B~Cy D Al B~E, F Cy D~G H'],
  ['-1 for no link', '-1 4 -1\n4 -1 2\n-1 2 -1', '0~1 1~2'],
  ['-1 for no link, and zeros on the diagonal', '0 4 -1\n4 0 2\n-1 2 0', '0~1 1~2'],
  ['999 for no link', '0 2 999\n2 0 3\n999 3 0', '0~1 1~2'],
  ['999 on the diagonal too', '999 2 999\n2 999 3\n999 3 999', '0~1 1~2'],
  ['a header in a comment', '# t source target\n1 2 3\n2 2 4', '2~3 2~4'],
  ['numbered headings', 'node1,node2\nAnn,Bo', 'Ann~Bo'],
  ['names like headings', 'source,target\nnode1,node2\nsource,node1', 'node1~node2 node1~source'],
  ['a row of units', 'source,target,delay\n,,ms\na,b,1.5', 'a~b'],
  ['a line break in a name', 'from,to\n"a\nb",c', 'a\nb~c'],
  [
    'tuples and their neighbours',
    '(0, 0) (0, 1) (1, 0)\n(0, 1)\n(1, 0)',
    '(0, 0)~(0, 1) (0, 0)~(1, 0)',
  ],
  ['tuples and a weight', '(0, 0) (0, 1) 7\n(0, 1) (1, 1) 1e-05', '(0, 0)~(0, 1) (0, 1)~(1, 1)'],
  ['tuples between commas', "(0, 0),(0, 1),{'w': 2}", '(0, 0)~(0, 1)'],
  ['tuples between semicolons', '(0, 0);(0, 1);2.5', '(0, 0)~(0, 1)'],
  ['several printed edges in a line', '(0, 1), (1, 2)', '0~1 1~2'],
  ['a comment after a printed list', "{\n 0: [1, '#2'],  # hub\n}", '#2~0 0~1'],
  ['a printed dictionary of sets', '{(0, 0): {(0, 1)}, (0, 1): set()}', '(0, 0)~(0, 1)'],
  [
    'DOT ports, labels and comments',
    'graph { /* c */ a:n -- b:p:s [label=<<b>]</b>>]; x=1 // d\n subgraph s { c, d } -- a }',
    'a~b a~c a~d',
  ],
  ['a bare colour in DOT', 'graph { a -- b [color=#ff0000]\n b -- c [pos=-1] }', 'a~b b~c'],
  ['signs beside zeros', '0 1 0\n1 0 -1\n0 -1 0', '0~1 1~2'],
  ['DIMACS d and x lines', 'p edge 3 2\nd 2 L2\nx MINLENGTH 1\ne 1 2\ne 2 3', '1~2 2~3'],
  ['DIMACS after long comments', `${'c note\n'.repeat(4000)}p edge 2 1\ne 1 2`, '1~2'],
  ['a METIS count of zero weights', '3 2 010 0\n7 2\n7 1 3\n7 2', '1~2 2~3'],
  [
    'a Pajek partition first',
    '*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 3\n*Edges\n1 3\n*Vector v\n*Vertices 1\n4',
    '1~3',
  ],
  ['a keyword before each edge', 'e 1 2\ne 1 3', '1~2 1~3'],
  ['nodes named like keywords', 'e n 1\nn v 2', 'e~n n~v'],
  ['an edge in each column', '0,0,1,2,3\n1,2,2,3,4', '0~1 0~2 1~2 2~3 3~4'],
  ['objects of its own keys', '[{"at":7,"tx":"a","rx":"b"},{"at":8,"tx":"b","rx":"c"}]', 'a~b b~c'],
  ['objects under a key', '{"count":1,"items":[{"from":"a","to":"b"}]}', 'a~b'],
  [
    'nodes among its links',
    '[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"ab","source":"a","target":"b"}}]',
    'a~b',
  ],
  ['JSON Lines', '{"id":"a"}\n{"id":"b"}\n{"id":"r","source":"a","target":"b"}\n', 'a~b'],
  [
    "Neo4j's JSON Lines",
    '{"id":"a"}\n{"id":"b"}\n{"id":"r","start":{"id":"a"},"end":{"id":"b"}}\n',
    'a~b',
  ],
  ['a line of JSON over a table', '{"site": "hall", "nodes": 2}\nwhen,src,dst\n9,a,b', 'a~b'],
  ['printed neighbours with weights', "{'a': [('b', 2), ('c', 1)], 'b': []}", 'a~b a~c'],
  ['a DOT graph named like a direction', 'graph LR { a -- b }', 'a~b'],
  ['neighbours in brackets', '0: [1, 2]\n1: []', '0~1 0~2'],
  ['Windows-1252', Buffer.from('Zo\xeb,\x8aime', 'latin1'), 'Zoë~Šime'],
  ['DOT chains and groups', 'digraph G { a -> "b c" -> {d; e} [color=red] }', 'a~b c b c~d b c~e'],
  [
    'GraphML labels',
    '<graphml><key id="k" for="node" attr.name="Label"/><graph><node id="a"><data key="k">007</data></node><node id="b"><data key="k">R&amp;D &#233;</data></node><edge source="a" target="b"/></graph></graphml>',
    '007~R&D é',
  ],
])('a file with %s is read', (_, content, edges) => {
  expect(read(content).edges.join(' ')).toBe(edges);
});

test.each([
  'Name;X (m);Y (m)\na;0,1;0\nb;0,4;0\nc;5;5',
  '[{"kind":"m3","host":"a","x":"0.1","y":"0"},{"kind":"m3","host":"b","x":"0.4","y":"0"},{"kind":"m3","host":"c","x":"5","y":"5"}]',
  'a 0.1 0\nb 0.4 0\nc 5 5',
  '{"nodes":[{"id":"a","x":0.1,"y":0},{"id":"b","x":0.4,"y":0},{"id":"c","x":5,"y":5}]}',
])('positions are joined up to the radius: %j', (content) => {
  expect(read(content, { radius: 0.3 })).toMatchObject({ names: ['a', 'b', 'c'], edges: ['a~b'] });
});

test.each([
  ['1,2\n2,3\n3,l0', '"l0" is not'],
  ['Bo,Al\nBO,Al', '"Bo" and "BO" look alike'],
  ['a,b\n#b,c\nb,d', '"#b,c" were read as comments'],
])('a doubtful reading of %j is noted', (content, note) => {
  expect(read(content).notes.join()).toContain(note);
});

test("NetworkX's adjacency list is known by its ending", () => {
  const { graph } = parseGraphFile(Buffer.from('# GMT, today\n0 1 2\n1 2\n2\n3\n'), 'g.adjlist');
  expect([graph.names.join(), edgesOf(graph).join(' ')]).toEqual(['0,1,2,3', '0,1 0,2 1,2']);
});

test('a radius that joins nothing is noted', () => {
  expect(read('graph { a -- b }', { radius: 2 }).notes).toEqual([
    expect.stringMatching(/not used/),
  ]);
});

test('what is folded is noted', () => {
  expect(read('digraph { a -> b; b -> a; a -> a }').notes).toEqual([
    'Directed edges were read as undirected.',
    'Repeated or reversed edges folded: 1.',
    'Self edges dropped: 1.',
  ]);
});

test.each([
  ['', 'no nodes'],
  ['a,b\n"c,d\ne,f', 'line 2: A quotation mark'],
  ['a b\nAnn Lee Bo', 'line 1: The rows are of different lengths'],
  ['0 1 2 3\n1 2\n2 5', 'line 2: The rows are of different lengths'],
  ['1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2', 'not clear which columns'],
  ['0 1 2 3\n1 2\n2\n3\n4 3 2 1 0\n5 9', 'different lengths'],
  ['a,b\nb,c,d', 'line 1: The rows are of different lengths'],
  ['4 4\n2 3 4\n1 3\n1 2 4 5\n1', 'line 4: There is no node 5'],
  ['node,neighbours\na,b c\nb,a', 'neighbours'],
  ['1,2\n2,3\n3,n/a', 'line 3: "n/a" is no node'],
  ['1,2 # first\n2,3\n3,4', 'line 1: "2 # first" is no node'],
  ['a,b\n#REF!,a', 'line 2: "#REF!" is no node'],
  ['a,b\nb,c\nTotal,2', 'line 3: This looks like a row of totals'],
  ['left,right\nAl,Bo', 'line 1: This may be a title, a header or data'],
  ['node1,node2\nnode2,node3', 'line 1: This may be a header or an edge'],
  ['UserA UserB 3\nUserC UserD 4', 'line 1: This may be a header or an edge'],
  ['26,1,7\n26,2,8', 'not clear which columns'],
  ['1 2\n2 3\nEND', 'line 3: The rows are of different lengths'],
  ['0 -60 -100\n-60 0 -70\n-100 -70 0', 'No cell stands for no edge'],
  ['0 2 999 0\n2 0 3 1\n999 3 0 1\n0 1 1 0', 'Both 0 and 999 may stand for no edge'],
  ['a,#3\n#3,b', 'line 2: This may be a comment, or a name like #3'],
  ['{0: array([0.1, 0.2]), 1: array([0.5, 0.9])}', 'If these are positions'],
  ['A -> B, C\nB -> C', 'is an edge, and no name'],
  ['nodes: [a, b, c]', 'may be settings'],
  ['Dear Bob,\nsee you soon.\nAnn', 'No line has two names'],
  ['node,neighbours\n1,"2,3"\n2,"1,3"', 'A column of neighbours'],
  ['a.port=1\nb.port=2', 'No line has two names'],
  ['name: hall\nsize: 3', 'may be settings'],
  ['{"radio": {"power": 3}, "run": {"slots": 9}}', 'keys such as "power" are no nodes'],
  ['a: {b: 1}\nb: {a: 1}', 'line 1: Only the names of its neighbours'],
  ['a: b\nb c\nc: d', 'line 2: A colon must follow'],
  ['id,x,y\na,1,2', 'Give a radius'],
  ['id,x,y\na,1,2\nb,1,?', 'line 3: y must be a number'],
  ['p edge 2 1\ne 1 3', 'line 2: There is no node 3'],
  ['p edge 3 3\ne 1 3', 'declares 3 entries but holds 1'],
  ['p edge 9999999999 1', '2,000,000 nodes'],
  ['%%MatrixMarket matrix coordinate real general\n2 3 0', 'line 2: A graph needs a square matrix'],
  ['<graphml>\n<graph>\n</graphml>', 'line 3: The XML is broken'],
  ['graph {\na -- ;\n}', 'line 2: The DOT is broken'],
  ['{"nodes":["a"],"links":[{"source":"a","target":"b"}]}', 'Link 1 names "b"'],
  ['6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5', /--format metis.*--format counted-edge-list/s],
  ['4 3\n1 2\n2 4\n1 3', /--format counted-edge-list.*--format edge-list/s],
  ['4 5\n2 3 4\n1 3\n1 2 4\n1', 'declares 5 edges, each listed twice, but lists 9'],
  ['6 9\n1 2\n1 3\n2 3\n3 4\n4 5\n5 6\n4 6', 'declares 9 entries but holds 7'],
  ['# Nodes: 5 Edges: 9\n1 2\n2 3', 'declares 9 entries but holds 2'],
  ['0 0 1 0 1 1\n1 0 0 1 0 0\n0 1 1 0 0 0', 'looks like a matrix'],
  ['? 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n1 0 0 1 0', 'row 1 and column 1 is not a number'],
  ['[{"id":"a","x":1,"y":2},{"id":"b","x":1}]', 'object 2: y must be a number'],
  ['[{"p":"a","q":"b"},{"p":"c","q":"d"}]', 'not clear which columns'],
  ["{'directed': False, 'size': 3}", '"directed" has no list of neighbours'],
  ["{'nodes': [{'id': 1}], 'links': [", 'Python values cannot be read'],
  ['[(0, 1), (1, 2), (2, 3', 'Python values cannot be read'],
  ['[(0, 1)]\n[(1, 2)]', 'Python values cannot be read'],
  ['graph { a -- b [color=red\n b -- c [color=blue] }', 'line 2: The DOT is broken'],
  ['graph { a -- b [label="x]\n b -- c [label="y"] }', 'line 2: The DOT is broken'],
  ['graph { my-node -- b }', 'line 1: The DOT is broken'],
  ['A-B\nB-C', 'No line has two names'],
  ['[[0,1,2],[1,2,3]]', /--format json-pairs.*--format json-columns/s],
  ['graph [ node [ id 1 ]', 'GML ends inside'],
  ['LEDA.GRAPH\nstring\nshort', 'a LEDA graph, which is not read'],
  ['{"a": [1 2]}', 'line 1: The JSON is broken at 2]}'],
  [`graph { ${'{'.repeat(20_000)}a${'}'.repeat(20_000)} }`, 'nested too deeply'],
  [`{"nodes": [${'['.repeat(20_000)}1${']'.repeat(20_000)}]}`, 'nested too deeply'],
  ['PK\x03\x04\0\0', 'a zip archive, which is not read'],
])('file %# is refused with its cause', (content, cause) => {
  expect(() => read(content)).toThrow(cause);
});

test.each([
  ['[{"numberVerification": []}, {"nodes": []}]', 'a CX file'],
  ['"_id","_labels","_start","_end"\n"0",":A",,', 'Neo4j'],
  ['a:\n  - b\n  - c', 'YAML'],
  ['nodes:\n  a:\n    power: 5', 'YAML'],
  ['Topology: ( 3 Nodes, 2 Edges )', 'BRITE'],
  ['CREATE (a:Mote)-[:NEAR]->(b:Mote)', 'Cypher'],
  ['@prefix : <urn:x:> .\n:a :near :b .', 'RDF'],
  ['graph LR\n  a --> b', 'Mermaid'],
  ['<?xml version="1.0"?>\n<gxl><graph/></gxl>', 'GXL'],
  ['<?xml version="1.0"?>\n<svg></svg>', 'a picture'],
  ['{"type": "FeatureCollection", "features": []}', 'GeoJSON'],
  ['$node_(0) set X_ 1.5\n$node_(0) set Y_ 2.5', 'ns-2'],
])('a format that is not read is named: %j', (content, title) => {
  expect(() => read(content)).toThrow(new RegExp(`This is .*${title}.*, which is not read\\. \\w`));
});

test('a product of two groups in DOT is refused before its edges are made', () => {
  const group = (letter) => Array.from({ length: 5000 }, (_, at) => letter + at).join(' ');
  expect(() => read(`graph { {${group('a')}} -- {${group('b')}} }`)).toThrow('20,000,000 edges');
});

test('limits hold for what a file unpacks to', () => {
  expect(() => read(gzipSync('1 2\n'.repeat(1000)), { maxBytes: 1000 })).toThrow('over the limit');
  expect(() => read('1 2\n2 3', { limits: { maxNodes: 2 } })).toThrow('limit of 2 nodes');
});

test('each side of a bipartite KONECT file has its own numbers', () => {
  expect(read('% bip unweighted\n% 2 2 2\n1 1\n2 1')).toMatchObject({
    names: ['L1', 'L2', 'R1', 'R2'],
    edges: ['L1~R1', 'L2~R1'],
  });
});

test('the content outweighs the ending of a DIMACS file', () => {
  const { format } = parseGraphFile(Buffer.from('3\n0 1 0\n1 0 1\n0 1 0'), 'three.clq');
  expect(format).toBe('matrix');
});

test('an ending settles a doubt, but does not outweigh counts that hold', () => {
  const formatOf = (text, name) => parseGraphFile(Buffer.from(text), name).format;
  expect(formatOf('6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n1 5', 'ring.graph')).toBe('metis');
  expect(formatOf('a\tpp\tb\nb\tpp\tc', 'net.sif')).toBe('sif');
  expect(() => formatOf('4 5\n2 3 4\n1 3\n1 2 4\n1 3', 'net.adjlist')).toThrow('--format metis');
});

test('GraphML is written so that it parses, whatever the names hold', async () => {
  const path = scratchFile('graph.graphml', '');
  await writeGraph(path, buildGraph(['say "a"', 'b\uFFFF'], [[0, 1]]));
  expect(readGraph(path).graph.names).toEqual(['say "a"', 'b\uFFFD']);
});

test.each(['graphml', 'json', 'csv', 'txt'])(
  'a graph written as .%s reads back in order',
  async (ending) => {
    const graph = buildGraph(
      ['Zoë, <b>', '#2', 'alone', 'a b'],
      [
        [0, 1],
        [1, 3],
      ],
    );
    const path = scratchFile(`graph.${ending}`, '');
    await writeGraph(path, graph);
    expect(readGraph(path).graph).toEqual(graph);
  },
);
