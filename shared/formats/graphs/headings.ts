import type { Row } from './rows.ts';

type HeadingPair = readonly [RegExp, RegExp];

const BY_NAME = '(node)?(id|name)?';
/** Both ends must be given in the same way, since a node's name and its address are different words. */
const WAYS = [BY_NAME, '(mote|station)(id|name)?', 'addr(ess)?', 'mac', 'ip'];

function ends(first: string, second: string, way = BY_NAME): HeadingPair {
  return [new RegExp(`^(${first})${way}$`), new RegExp(`^(${second})${way}$`)];
}

const FROM = 'source|src|from|origin|start|tail';
const TO = 'target|dst|dest|destination|to|end|head';
const THING = '(node|vertex|id|name|protein|gene|person|user)';

/** A row with one of these pairs is the header of an edge list, whatever else the table holds. */
const SURE_ENDS = [ends(FROM, TO), ends(`${THING}[1a]`, `${THING}[2b]`, '')];

/** These may be the names of two nodes, too, or stand beside positions. */
const LIKELY_ENDS = [
  ...WAYS.map((way) =>
    ends(`${FROM}|sender|transmitter|tx`, `${TO}|receiver|recipient|rx|sink`, way),
  ),
  ends('subject|caller|ego', 'object|callee|alter'),
  ends('id|(node|mote|child)(id)?', '(parent|neighbou?r|peer|nexthop)(id)?', ''),
];

/** pandas and R leave the column of row numbers without a heading. */
const ROW_NUMBER = /^(|unnamed0|index|(edge|row|link|su)?id|edge|row|seq(no)?)$/;

/** What link tables and node tables hold beside their nodes. */
const PROPERTY = new RegExp(
  `^(${[
    't|ts|time(stamp)?(ms|s)?|date(time)?|since|year|epoch|round|slot|step|tick|duration',
    'weight|cost|length|dist(ance)?|count|value|score|rating',
    'ch|channel|freq(uency)?|(mean|avg)?(rssi?|snr|lqi|prr|pdr|etx)|gain|(tx|rx)?power|range|radius',
    'battery|energy|voltage|temp(erature)?',
    'type|kind|label|predicate|relation(ship)?|(shared)?interaction',
  ].join('|')})$`,
);

/** In lower case, with no unit in brackets and no punctuation. */
export function plainHeading(cell: string): string {
  return cell.toLowerCase().replace(/[([].*|[\s_.:-]/g, '');
}

/** The index of the first cell with such a heading, or -1. */
export function columnOf({ cells }: Row, heading: RegExp): number {
  return cells.findIndex((cell) => heading.test(plainHeading(cell)));
}

function pairIn(row: Row, pairs: HeadingPair[]): [number, number] | undefined {
  return pairs
    .map(([first, second]): [number, number] => [columnOf(row, first), columnOf(row, second)])
    .find((columns) => !columns.includes(-1));
}

export const sureEndColumns = (row: Row) => pairIn(row, SURE_ENDS);

/** The columns whose headings say that they hold the two ends of an edge. */
export const endColumns = (row: Row) => pairIn(row, [...SURE_ENDS, ...LIKELY_ENDS]);

export function headsRowNumbers(heading?: string): boolean {
  return heading !== undefined && ROW_NUMBER.test(plainHeading(heading));
}

export function headsProperty(heading?: string): boolean {
  return heading !== undefined && PROPERTY.test(plainHeading(heading));
}

export function headsNodes(heading?: string): boolean {
  return heading !== undefined && /^(node|mote|host)(id|name)?$/.test(plainHeading(heading));
}
