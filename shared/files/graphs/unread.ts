import { InputError } from '../../input-error.ts';
import { latin1Head } from '../text/decode-text.ts';

const LISTING_BYTES = 30_000;

/** By their first bytes, read as Latin-1. Most are text that could pass for a table or for JSON. */
const UNREAD = {
  'a zip archive': /^PK\cC\cD/,
  'an .xls workbook, or one with a password': /^\xd0\xcf\cQ\xe0/,
  'a Python pickle': /^\x80[\cB-\cE]/,
  'a NumPy array': /^\x93NUMPY/,
  'a web page': /^\s*<(!doctype )?html/i,
  'a picture or a PDF': /^(\x89PNG|\xff\xd8\xff|%PDF-)|^(<\?[^>]*>\s*)?(<![^>]*>\s*)*<svg\b/,
  'a LEDA graph': /^LEDA\.GRAPH/m,
  'a UCINET DL file': /^\s*dl[\s,]+n\w?\s*=/i,
  'a GDF file': /^\s*nodedef>/i,
  'a VNA file': /^\s*\*(node|tie) data/i,
  'an XGMML or GXL file': /<graph\b[^>]*XGMML|<gxl\b/,
  'a digraph6 file': /^(>>digraph6<<|&[?-~]+\s*$)/,
  'a TSPLIB file': /^DIMENSION\s*:.*_SECTION/ms,
  'a BRITE topology': /^Topology: *\( *\d+ Nodes/,
  'a Mermaid diagram': /^\s*(graph|flowchart) +(TD|TB|BT|LR|RL)\b(?!\s*\{)/,
  'a CX file': /^\s*\[\s*\{\s*"(numberVerification|CXVersion)"/,
  "Neo4j's table of nodes and relationships": /^"?_id"?,"?_labels/,
  'a Cypher script': /^\s*(:begin\s+)?(CREATE|MERGE|MATCH) *\(\w*[:{ )]/,
  RDF: /^\s*(@prefix |<https?:[^>]*> <https?:)|^(<\?[^>]*>\s*)?<rdf:RDF\b/,
  'a map in GeoJSON, KML or GPX': /"type"\s*:\s*"FeatureCollection"|<(kml|gpx)\b/,
  'an ns-2 scenario': /^\$node_\(\d+\) set X_/m,
  YAML: /^\w[^\n:]*:[ \t]*\r?\n([ \t]*- |[ \t]+\w[^\n:]*:\s)|^- +\S+:\s/m,
};

/** An .xlsx file is a zip archive, whose last bytes list this part. */
export function isWorkbook(bytes: Uint8Array): boolean {
  const tail = latin1Head(bytes.subarray(-LISTING_BYTES), LISTING_BYTES);
  return latin1Head(bytes, 2) === 'PK' && tail.includes('xl/workbook.xml');
}

/** Names a format that is not read, which some reader might else take for its own. */
export function refuseUnread(bytes: Uint8Array, name: string): void {
  // The server has turned a workbook into text by now. A page on its own cannot.
  if (isWorkbook(bytes))
    throw new InputError('This page reads no workbook. Save the sheet as CSV.');
  const head = latin1Head(bytes, 2000).replace(/^\xef\xbb\xbf/, '');
  const [title] = Object.entries(UNREAD).find(([, opening]) => opening.test(head)) ?? [];
  // These two look like edge lists, and only their endings tell.
  if (!title && !/\.(lgl|hgr)$/.test(name)) return;
  throw new InputError(
    `This is ${title ?? 'an LGL or hMETIS file'}, which is not read. Save the graph as GraphML, or as CSV under the header source,target or name,x,y.`,
  );
}
