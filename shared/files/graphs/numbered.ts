import { InputError } from '../../input-error.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';

interface Line {
  line: number;
  /** Trimmed. */
  content: string;
}

/** The lines that hold something, one at a time. */
export function* linesOf(text: string, comment: Pick<RegExp, 'test'>): Generator<Line, undefined> {
  for (let at = 0, line = 1; at < text.length; line++) {
    const end = text.indexOf('\n', at) + 1 || text.length;
    const content = text.slice(at, end).trim();
    if (content && !comment.test(content)) yield { line, content };
    at = end;
  }
}

/** In lower case. */
export const wordsOf = (content = '') => content.toLowerCase().split(/\s+/);

export function wholeNumber(word: string | undefined, line: number): number {
  if (word !== undefined && /^\d+$/.test(word)) return Number(word);
  throw faultAt(line, `A whole number is needed, but there is ${word ? `"${word}"` : 'none'}.`);
}

export function nodeIndex(word: string | undefined, line: number, nodes: number): number {
  const number = wholeNumber(word, line);
  if (number >= 1 && number <= nodes) return number - 1;
  throw faultAt(line, `There is no node ${number}: this file numbers them from 1 to ${nodes}.`);
}

export function shortfall(found: number, declared: number, advice = ''): InputError {
  return new InputError(
    `The file declares ${declared} entries but holds ${found}. Is it whole? ${advice}`.trim(),
  );
}

/** A node's weight and place, and how the graph was generated. */
const DIMACS_OTHER_LINES = ['n', 'v', 'd', 'x'];

function readDimacs(text: string, draft: GraphDraft): void {
  const lines = linesOf(text, /^[c#%]/i);
  const { line: sizeLine = 1, content: sizeText } = lines.next().value ?? {};
  const size = wordsOf(sizeText);
  if (size[0] !== 'p') throw faultAt(sizeLine, 'DIMACS starts with "p edge NODES EDGES".');
  const nodes = wholeNumber(size[2], sizeLine);
  const declared = wholeNumber(size[3], sizeLine);
  draft.numberNodes(nodes, declared);
  let found = 0;
  let remark: number | undefined;
  for (const { line, content } of lines) {
    const words = wordsOf(content);
    if (DIMACS_OTHER_LINES.includes(words[0]!)) continue;
    const isEdge = /^([ea] )?\d+ \d+( |$)/.test(words.join(' '));
    if (!isEdge && found >= declared) {
      remark ??= line;
      continue;
    }
    if (words[0] === 'a') draft.directed = true;
    const [a, b] = words[0] === 'e' || words[0] === 'a' ? words.slice(1) : words;
    draft.edge(nodeIndex(a, line, nodes), nodeIndex(b, line, nodes));
    found++;
  }
  if (remark)
    draft.notes.push(`Line ${remark} follows all the declared edges, and was read as a remark.`);
  // Some published instances count each edge in both directions.
  if (found * 2 === declared && found > 0) draft.notes.push('Half the declared edges are listed.');
  else if (found !== declared) throw shortfall(found, declared);
}

function readMatrixMarket(text: string, draft: GraphDraft): void {
  const banner = /^%+MatrixMarket.*/im.exec(text)?.[0] ?? '';
  if (/\barray\b/i.test(banner)) {
    throw faultAt(
      1,
      'Matrix Market is not read in "array" form. Save a sparse matrix, which gives "coordinate" form.',
    );
  }
  draft.directed = /\bgeneral\b/i.test(banner);
  // Network Repository puts the size in a comment, in some of its files.
  const unsized = /^\s*[^%#\s].*/m.exec(text)?.[0].trim().split(/\s+/).length === 2;
  const lines = linesOf(
    unsized ? text.replace(/^%+(?=[ \t]*\d+[ \t]+\d+[ \t]+\d+\s*$)/m, '') : text,
    /^[%#]/,
  );
  const { line: sizeLine = 1, content: sizeText } = lines.next().value ?? {};
  const size = wordsOf(sizeText);
  if (size.length < 3)
    throw faultAt(sizeLine, 'The size line, "ROWS COLUMNS ENTRIES", is missing.');
  const nodes = wholeNumber(size[0], sizeLine);
  if (wholeNumber(size[1], sizeLine) !== nodes) {
    throw faultAt(sizeLine, `A graph needs a square matrix; this is ${nodes} by ${size[1]}.`);
  }
  const declared = wholeNumber(size[2], sizeLine);
  draft.numberNodes(nodes, declared);
  let found = 0;
  let zeros = 0;
  for (const { line, content } of lines) {
    const [a, b, ...values] = wordsOf(content);
    const ends = [nodeIndex(a, line, nodes), nodeIndex(b, line, nodes)] as const;
    if (values.length > 0 && values.every((value) => Number(value) === 0)) zeros++;
    else draft.edge(...ends);
    found++;
  }
  if (found !== declared) throw shortfall(found, declared);
  if (zeros > 0) draft.notes.push(`Entries of zero, read as no edge: ${zeros}.`);
}

const DIMACS_SIZE = /^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+/im;

export const dimacs: GraphFormat = {
  name: 'dimacs',
  fits({ head, text }) {
    const opensWithComments = /^\s*c\s/i.test(head);
    return DIMACS_SIZE.test(opensWithComments ? text : head) || /^p (edge|col) \S/m.test(head);
  },
  read: ({ text }, draft) => readDimacs(text, draft),
};

export const matrixMarket: GraphFormat = {
  name: 'matrix-market',
  ending: /\.mtx$/,
  fits: ({ head }) => /^\s*%+MatrixMarket/i.test(head),
  read: ({ text }, draft) => readMatrixMarket(text, draft),
};
