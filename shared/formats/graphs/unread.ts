import { InputError } from '../../input-error.ts';
import { latin1Head } from '../files/decode-text.ts';

const GEPHI = 'Open it in Gephi, and export it as GraphML.';
const UNPACK = 'Unpack it first. Only gzip is unpacked here.';
const AS_CSV = 'Save the sheet as CSV.';
const CYTOSCAPE = 'Open it in Cytoscape, and export it as GraphML.';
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
  [
    'a SteinLib file',
    { opening: /^\s*(33D32945|SECTION Graph)/i },
    'Keep only its "E" lines, without the E.',
  ],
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
