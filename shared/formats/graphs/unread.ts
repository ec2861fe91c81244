import { InputError } from '../../input-error.ts';
import { latin1Head } from '../files/decode-text.ts';

const GEPHI = 'Open it in Gephi, and export it as GraphML.';
const UNPACK = 'Unpack it first. Only gzip is unpacked here.';
const AS_CSV = 'Save the sheet as CSV.';
const CYTOSCAPE = 'Open it in Cytoscape, and export it as GraphML.';
const NEO4J = 'Export the graph from Neo4j with apoc.export.graphml.all.';
const TYPE_EDGES = 'Write each edge on a line of its own, as "a,b".';
const SAVE_POSITIONS = 'Save the positions as CSV, under the header name,x,y.';
const NETWORKX = 'Load it in Python, and save it with networkx.write_graphml.';

const LISTING_BYTES = 30_000;

/** Each is known by its first bytes, read as Latin-1, or else by the ending of its name. */
const UNREAD: [title: string, sign: { opening?: RegExp; ending?: RegExp }, advice: string][] = [
  [
    'a zip archive',
    { opening: /^PK\cC\cD/ },
    'Unpack it first. If it is a spreadsheet, save it as CSV.',
  ],
  ['an .xls workbook, or one with a password', { opening: /^\xd0\xcf\cQ\xe0/ }, AS_CSV],
  ['a bzip2 archive', { opening: /^BZh\d1AY/ }, UNPACK],
  ['an xz archive', { opening: /^\xfd7zXZ/ }, UNPACK],
  ['a tar archive', { opening: /^.{257}ustar/s, ending: /\.(tar|tgz)$/ }, UNPACK],
  ['a Python pickle', { opening: /^\x80[\cB-\cE]/ }, NETWORKX],
  ['a NumPy array', { opening: /^\x93NUMPY/ }, 'Save it with numpy.savetxt.'],
  ['a MATLAB file', { opening: /^MATLAB \d/ }, 'Save the matrix with writematrix.'],
  [
    'a LEDA graph',
    { opening: /^LEDA\.GRAPH/m },
    'Read it with networkx.read_leda, and save it with write_graphml.',
  ],
  ['a UCINET DL file', { opening: /^\s*dl[\s,]+n\w?\s*=/i }, GEPHI],
  ['a Tulip file', { opening: /^\s*\(tlp\b/ }, GEPHI],
  ['a GDF file', { opening: /^\s*nodedef>/i }, GEPHI],
  ['a VNA file', { opening: /^\s*\*(node|tie) data/i }, GEPHI],
  ['an XGMML file', { opening: /<graph\b[^>]*XGMML/ }, CYTOSCAPE],
  [
    'a web page',
    { opening: /^\s*<(!doctype )?html/i },
    'Download the raw file, not the page that shows it.',
  ],
  [
    'a digraph6 file',
    { opening: /^(>>digraph6<<|&[?-~]+\s*$)/ },
    'Convert it with nauty: underlyingg FILE.',
  ],
  [
    'a TSPLIB file',
    { opening: /^DIMENSION\s*:.*_SECTION/ms },
    'Keep only its lines of edges, or of positions.',
  ],
  ['a SteinLib file', { opening: /^\s*(33D32945|SECTION Graph)/i }, 'Keep only its "E" lines.'],
  ['a 7-Zip archive', { opening: /^7z\xbc\xaf/ }, UNPACK],
  ['a Zstandard archive', { opening: /^\(\xb5\/\xfd/ }, UNPACK],
  [
    'a Parquet or Arrow table',
    { opening: /^(PAR1\cU|ARROW1\0)/ },
    'Load it with pandas, and save it with to_csv.',
  ],
  ['an SQLite database', { opening: /^SQLite format 3\0/ }, 'Export its table of edges as CSV.'],
  ['an HDF5 file', { opening: /^\x89HDF/ }, 'Export its table of edges as CSV.'],
  [
    'R data',
    { opening: /^(RDX\d\n)?X\n\0\0\0/ },
    'Load it in R, and save it with write.csv or igraph::write_graph.',
  ],
  [
    'a graph-tool file',
    { opening: /^\xe2\x9b\xbe gt/ },
    'Load it with graph-tool, and save it as GraphML.',
  ],
  [
    'a picture or a PDF',
    { opening: /^(\x89PNG|\xff\xd8\xff|%PDF-)|^(<\?[^>]*>\s*)?(<![^>]*>\s*)*<svg\b/ },
    TYPE_EDGES,
  ],
  ['a draw.io diagram', { opening: /<(mxfile|mxGraphModel)\b/ }, TYPE_EDGES],
  [
    'a Mermaid diagram',
    { opening: /^\s*(graph|flowchart) +(TD|TB|BT|LR|RL)\b(?!\s*\{)/ },
    TYPE_EDGES,
  ],
  ['a GXL file', { opening: /<gxl\b/ }, 'Convert it with Graphviz: gxl2gv FILE.'],
  [
    'a CX file',
    { opening: /^\s*\[\s*\{\s*"(numberVerification|CXVersion)"/, ending: /\.cx2?$/ },
    CYTOSCAPE,
  ],
  [
    "Cytoscape's table of edges",
    { opening: /^"?SUID"?,(?!.*source).*"?shared interaction/i },
    'Export the network, not its table, as GraphML or SIF.',
  ],
  ["Neo4j's table of nodes and relationships", { opening: /^"?_id"?,"?_labels/ }, NEO4J],
  [
    'a Cypher script',
    { opening: /^\s*(:begin\s+)?(CREATE|MERGE|MATCH) *\(\w*[:{ )]/, ending: /\.cypher$/ },
    NEO4J,
  ],
  [
    'RDF',
    {
      opening: /^\s*(@prefix |<https?:[^>]*> <https?:)|^(<\?[^>]*>\s*)?<rdf:RDF\b/,
      ending: /\.(ttl|nt|rdf)$/,
    },
    'Save its triples as CSV, under the header subject,predicate,object.',
  ],
  [
    'a map in GeoJSON, KML or GPX',
    { opening: /"type"\s*:\s*"FeatureCollection"|<(kml|gpx)\b/ },
    'Save the places as CSV, under the header name,lat,lon.',
  ],
  ['a Cooja simulation', { opening: /<simconf\b/ }, SAVE_POSITIONS],
  ['an ns-2 scenario', { opening: /^\$node_\(\d+\) set X_/m }, SAVE_POSITIONS],
  ['an LGL file', { ending: /\.lgl$/ }, 'Read it with igraph, and save it as GraphML.'],
  [
    'an hMETIS hypergraph',
    { ending: /\.hgr$/ },
    'Replace each hyperedge with edges between pairs.',
  ],
];

/** An .xlsx file is a zip archive, whose last bytes list this part. */
export function isWorkbook(bytes: Uint8Array): boolean {
  const tail = latin1Head(bytes.subarray(-LISTING_BYTES), LISTING_BYTES);
  return latin1Head(bytes, 2) === 'PK' && tail.includes('xl/workbook.xml');
}

/** Names a format that is not read, which some table reader might else take for its own. */
export function refuseUnread(bytes: Uint8Array, name: string): void {
  // The server has turned a workbook into text by now. A page on its own cannot.
  if (isWorkbook(bytes)) throw new InputError(`This page reads no workbook. ${AS_CSV}`);
  const head = latin1Head(bytes, 2000).replace(/^\xef\xbb\xbf/, '');
  const found = UNREAD.find(([, { opening, ending }]) => opening?.test(head) || ending?.test(name));
  if (found) throw new InputError(`This is ${found[0]}, which is not read. ${found[2]}`);
}
