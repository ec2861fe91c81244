import type { Row } from './rows.ts';

type HeadingPair = readonly [RegExp, RegExp];

const ADDRESS = '(node|mote|station)?(id|name|addr|address|mac|ip)?';
const ends = (first: string, second: string): HeadingPair => [
  new RegExp(`^(${first})${ADDRESS}$`),
  new RegExp(`^(${second})${ADDRESS}$`),
];

/** A row with one of these pairs is the header of an edge list, whatever else the table holds. */
const SURE_ENDS: HeadingPair[] = [
  ends('source|src', 'target|dst|dest|destination'),
  [
    /^(node|vertex|id|name|protein|gene|person|user)(1|a)$/,
    /^(node|vertex|id|name|protein|gene|person|user)(2|b)$/,
  ],
  ends('source|src|from|origin|start|tail', 'target|dst|dest|destination|to|end|head'),
];

/** These may be the names of two nodes, too, or stand beside positions. */
const LIKELY_ENDS: HeadingPair[] = [
  ends('sender|transmitter|tx|source|src', 'receiver|recipient|rx|sink'),
  ends('subject|caller|ego', 'object|callee|alter'),
  [/^(id|(node|mote|child)(id)?)$/, /^(parent|neighbou?r|peer|nexthop)(id)?$/],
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
