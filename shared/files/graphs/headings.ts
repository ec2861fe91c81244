import { indexOfHeading } from '../tables/column.ts';
import type { Row } from '../tables/table.ts';

type HeadingPair = readonly [RegExp, RegExp];

const BY_NAME = '(node)?(id|name)?';
/** Both ends must be given in the same way, since a node's name and its address are different words. */
const WAYS = [BY_NAME, '(mote|station)(id|name)?', 'addr(ess)?', 'mac', 'ip'];

function ends(first: string, second: string, way = BY_NAME): HeadingPair {
  return [new RegExp(`^(${first})${way}$`), new RegExp(`^(${second})${way}$`)];
}

const FROM = 'source|src|from|origin|tail';
const TO = 'target|dst|dest|destination|to|head';
const THING = '(node|vertex|id|name|protein|gene|person|user)';

/** A row with one of these pairs is the header of an edge list, whatever else the table holds. */
const SURE_ENDS = [ends(FROM, TO), ends(`${THING}[1a]`, `${THING}[2b]`, '')];

/** These may be the names of two nodes too, or head times or counts of packets. */
const LIKELY_ENDS = [
  ...WAYS.map((way) =>
    ends(`${FROM}|start|sender|transmitter|tx`, `${TO}|end|receiver|recipient|rx|sink`, way),
  ),
  ends('subject|caller|ego', 'object|callee|alter'),
  ends('id|(node|mote|child)(id)?', '(parent|neighbou?r|peer|nexthop)(id)?', ''),
];

/** What a program or a mathematician puts over two columns. These count only where there is no third. */
export const PLAIN_ENDS = /^(0,1|u,v|i,j|a,b|[vx]1,[vx]2)$/i;

/** pandas and R leave the column of row numbers without a heading. */
export const ROW_NUMBER = /^(|unnamed0|index|(edge|row|link|su)?id|edge|row|seq(no)?)$/;
export const NODE_NAME = /^(node|mote|host|vertex)?(id|name|label|node|mote|host)$/;

/** What link tables hold beside their nodes. */
export const PROPERTY = new RegExp(
  `^(${[
    't|ts|time(stamp)?(ms|s)?|date(time)?|since|year|epoch|round|slot|step|tick|duration',
    'w|weight|cost|length|dist(ance)?|count|value|score|rating',
    'ch|channel|freq(uency)?|(mean|avg)?(rssi?|snr|lqi|prr|pdr|etx)|gain|(tx|rx)?power|range|radius',
    'battery|energy|voltage|temp(erature)?',
    'neighbou?rs|adjacen(t|cy(list)?)|type|kind|label|predicate|relation(ship)?|(shared)?interaction',
  ].join('|')})$`,
);

function pairIn(row: Row, pairs: HeadingPair[]): number[] | undefined {
  return pairs
    .map((pair) => pair.map((heading) => indexOfHeading(row, heading)))
    .find((columns) => !columns.includes(-1));
}

export const sureEndColumns = (row: Row) => pairIn(row, SURE_ENDS);

/** The columns whose headings say that they hold the two ends of an edge. */
export const endColumns = (row: Row) => pairIn(row, [...SURE_ENDS, ...LIKELY_ENDS]);
