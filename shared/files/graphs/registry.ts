import { adjacencyList, multilineList, sif, tgf } from './adjacency.ts';
import { countedEdges, konect, snap } from './counted.ts';
import { dot } from './dot.ts';
import { edgeList, edgeRows, indexedEdges } from './edge-list.ts';
import type { GraphFormat } from './format.ts';
import { gml } from './gml.ts';
import { graph6, sparse6 } from './graph6.ts';
import { json } from './json.ts';
import { jsonColumns, jsonLists, jsonMatrix, jsonPairs } from './json-lists.ts';
import { keyedLines } from './keyed.ts';
import { matrix } from './matrix.ts';
import { metis } from './metis.ts';
import { dimacs, matrixMarket } from './numbered.ts';
import { pajek } from './pajek.ts';
import { positions } from './positions.ts';
import { python } from './python.ts';
import { gexf, graphml } from './xml.ts';

/** These carry a mark of their own, so the first that fits is the one. */
export const SIGNED = [
  graph6,
  sparse6,
  gexf,
  graphml,
  json,
  matrixMarket,
  konect,
  pajek,
  dimacs,
  dot,
  gml,
  snap,
  python,
];

/** The first of these that fits a table is the one, too. */
export const DISTINCT_TABLES = [multilineList, tgf, keyedLines, edgeRows];

/** Formats that look alike. All that fit a file are tried, and must agree. */
export const JSON_LISTS = [jsonPairs, jsonMatrix, jsonLists, jsonColumns];
export const TABLES = [metis, countedEdges, matrix, sif, edgeList, adjacencyList];

export const FORMATS: GraphFormat[] = [
  ...SIGNED,
  ...JSON_LISTS,
  ...DISTINCT_TABLES,
  ...TABLES,
  positions,
  indexedEdges,
];
