import { describe, expect, test } from 'vitest';
import { read } from '../../../support/read-graph.ts';

const LINKS = [
  [1, 2],
  [1, 3],
  [2, 3],
  [2, 4],
  [3, 5],
  [4, 5],
  [5, 6],
  [6, 7],
  [7, 1],
];
const NAMES = ['', 'Ann', 'Ben', 'Cat', 'Dan', 'Eve', 'Fay', 'Gus'];

type WriteRow = (a: string, b: string, row: number) => string;

function linkTable(header: string, writeRow: WriteRow, name: (node: number) => string = String) {
  const rows = LINKS.map(([a, b], row) => writeRow(name(a), name(b), row));
  const edges = LINKS.map((link) => link.map(name).sort().join('~')).sort();
  return { text: [header, ...rows].join('\n'), edges };
}

const TABLES: [header: string, WriteRow][] = [
  ['time,tx,rx,rssi', (a, b, row) => `2031-05-04 08:00:0${row},${a},${b},-61.5`],
  ['channel,sender,receiver,prr', (a, b) => `15,${a},${b},0.75`],
  ['asn;lqi;src_addr;dst_addr', (a, b, row) => `${90 + row};${row % 3};${a};${b}`],
  [':START_ID(Mote),since,:END_ID(Mote),:TYPE', (a, b, row) => `${a},${1990 + row},${b},NEAR`],
  ['subject,predicate,object', (a, b) => `${a},meets,${b}`],
  ['when,who,whom,strength', (a, b, row) => `08:00:0${row},${a},${b},0.5`],
  ['Link,Radio\nwhen,who,whom,strength', (a, b, row) => `08:00:0${row},${a},${b},0.5`],
  ['', (a, b, row) => `08:00:0${row},${a},${b},${row % 2 ? '0.5' : ''}`],
  ['src_ip,src_mac,dst_mac,dst_ip', (a, b) => `ip${a},${a},${b},ip${b}`],
  ['source_ip,source,target', (a, b) => `ip${a},${a},${b}`],
  ['from,to,id1,id2', (a, b) => `${a},${b},${a}0,${b}0`],
  ['hops,node,neighbour', (a, b, row) => `${row % 2},${a},${b}`],
  ['', (a, b, row) => `2031-05-04 08:00:0${row} ${a} ${b} -61.5`],
  ['', (a, b, row) => `0.0${row + 1},${a},${b}`],
  ['', (a, b, row) => `${1_900_000_000 + row} ${a} ${b}`],
  ['', (a, b, row) => `${a} ${b} ${1 + (row % 7)}`],
];

describe.each([
  ['numbered', String],
  ['named', (node: number) => NAMES[node]],
])('in a table of %s nodes', (_, name) => {
  test.each(TABLES)('the ends are found in table %#, under "%s"', (header, writeRow) => {
    const { text, edges } = linkTable(header, writeRow, name);
    expect(read(text).edges).toEqual(edges);
  });
});

test.each([
  ['band,left,right', (a, b) => `26,${a},${b}`, '2,3'],
  ['', (a, b) => `wifi,${a},${b},0.5`, '2,3'],
  ['', (a, b) => `${a},meets,${b},0.5`, '1,3'],
])(
  'under "%s", words show the ends, and small numbers need a choice',
  (header, writeRow, columns) => {
    const named = linkTable(header, writeRow, (node) => NAMES[node]);
    expect(read(named.text).edges).toEqual(named.edges);
    const { text, edges } = linkTable(header, writeRow);
    expect(() => read(text)).toThrow('not clear which columns');
    expect(read(text, { columns }).edges).toEqual(edges);
  },
);

test('the ends of a large table are found from rows all over it', () => {
  const rows = Array.from({ length: 60_000 }, (_, row) => {
    return `${row >> 1} ${(row * 7919 + 1) % 30_000} ${1 + (row % 90)}`;
  });
  const text = rows.join('\n');
  expect(read(text).edges).toEqual(read(text, { columns: '1,2' }).edges);
});

test.each([
  ['titles', 'Link survey\nsite A\nsource,target\n', (a) => `${a}.0,${a + 1}`],
  ['an unknown header', 'left,right\n', (a) => `${a},${a + 1}`],
  ['whole weights', '', (a) => `${a} ${a + 1} ${1 + (a % 9)}`],
])('a long path with %s is read as a short one is', (_, top, rowOf) => {
  const rows = Array.from({ length: 60_000 }, (_, a) => rowOf(a));
  const path = rows.map((_, a) => [a, a + 1].map(String).sort().join('~'));
  expect(read(top + rows.join('\n')).edges).toEqual(path.sort());
});

test.each([
  ['a star with fractions', '0 1 0.5\n0 2 3\n0 3 4', '0~1 0~2 0~3'],
  ['a matching with weights', 'a,b,1.0\nc,d,2.0\ne,f,1.0', 'a~b c~d e~f'],
  [
    'ids that look like times',
    'source,target,weight\n1001234567,1001234568,1\n1001234568,1001234569,2',
    '1001234567~1001234568 1001234568~1001234569',
  ],
  ['addresses such as 1.1', '1.1 2.1 4\n2.1 3.1 4', '1.1~2.1 2.1~3.1'],
  ['nodes named like headings', 'tx rx\nrx relay', 'relay~rx rx~tx'],
  ['a missing weight in the first row', 'a,b,n/a\nb,d,0.5\ne,f,0.5', 'a~b b~d e~f'],
])('the first two columns are read from %s', (_, text, edges) => {
  expect(read(text).edges.join(' ')).toBe(edges);
});

test('a column of Unix times is passed over, though the ends share no name', () => {
  expect(read('1900000000,1,7\n1900000020,2,7\n1900000020,2,8').edges).toEqual([
    '1~7',
    '2~7',
    '2~8',
  ]);
});

test.each([
  ['two pairs of columns', linkTable('run,p,q,r,s', (a, b) => `x,${a},${b},${b}0,${a}0`).text],
  [
    'one name twice',
    linkTable('name,kind,full name', (a, b) => `${a} to ${b},pp,${a} to ${b}`).text,
  ],
  [
    'a word that may be a node',
    linkTable('', (a, b, row) => `${row % 2 ? 'x' : 'y'},${a},${b}`).text,
  ],
  ['a star and weights, or a channel', '0 1 5\n0 2 3\n0 3 4\n0 4 2'],
  ['ratings', 'user,film,stars\n11,1,1\n11,2,5\n12,2,2\n13,1,4'],
  [
    'times called start and end',
    linkTable('left,right,start,end', (a, b, row) => `${a},${b},${100 + row},${200 + row}`).text,
  ],
  ['counts of packets', 'node,tx,rx\n1,500,480\n2,731,655'],
  ['measurements alone', 'time,rssi\n10,-70\n20,-71'],
  ['a list of nodes', 'id,label\n1,Ann\n2,Ben'],
  ['places with no radius', 'Ann 0.5 1.5\nBen 2.5 0.25'],
])('a table with %s is refused, and its first rows are shown', (_, text) => {
  expect(() => read(text)).toThrow(/not clear which columns.*--columns.*first rows/s);
});

test('a refusal shows the first rows, cell by cell', () => {
  expect(() => read('time,rssi\n10,-70\n20,-71')).toThrow(
    '\n  time | rssi\n  10 | -70\n  20 | -71',
  );
});

test.each(['p,q', ' Q , P ', '2,3', 'p,3'])('the columns "%s" are read when chosen', (columns) => {
  const { text, edges } = linkTable('run,p,q,r,s', (a, b) => `x,${a},${b},${b}0,${a}0`);
  expect(read(text, { columns }).edges).toEqual(edges);
});

test('columns may be chosen as a list', () => {
  expect(read('p,q,r\n1,2,3', { columns: ['p', 3] }).edges).toEqual(['1~3']);
});

test('a choice of columns outweighs the header', () => {
  expect(read('source,target,via\na,b,c', { columns: 'source,via' }).edges).toEqual(['a~c']);
});

test.each([
  ['source,sink', 'There is no column "sink"'],
  ['0,1', 'There is no column "0"'],
  ['1,source', 'one column twice'],
  ['1,2,3', 'takes two columns'],
])('the choice "%s" is refused', (columns, cause) => {
  expect(() => read('source,target,via\na,b,c', { columns })).toThrow(cause);
});

test('a choice of columns that is not used is noted', () => {
  expect(read('graph { a -- b }', { columns: '1,2' }).notes).toEqual([
    expect.stringContaining('columns was not used'),
  ]);
});

describe('positions', () => {
  const joined = (text: string, columns?: string) => read(text, { radius: 6, columns }).edges;

  test.each([
    ['node_id,x_m,y_m,battery\na,0,0,99\nb,5,0,20\nc,50,0,99', 'a~b'],
    ['pos_x,pos_y,energy\n0.5,0,99\n5.5,0,20\n50.5,0,99', '0~1'],
    ['kind,serial,x,y\nm3,a,0,0\nm3,b,5,0\nm3,c,50,0', 'a~b'],
    ['id,east,north,up\na,0,0,0\nb,5,0,0\nc,0,0,50', 'a~b'],
    ['"","V1","V2"\n"1",0,0\n"2",5,0\n"3",50,0', '1~2'],
    ['# x y z\n0 0 0\n5 0 0\n0 0 50', '0~1'],
    ['name;x;y\na;1.000,5;0\nb;1.005;0\nc;1,005;0', 'a~b'],
    ['name,x,y\na,"1,000",0.5\nb,"1,005",0\nc,1,0', 'a~b'],
    ['a 0 0\nb 1.125 0\nc 50 0', 'a~b'],
    ['a 0,5 0\nb 5,5 0\nc 50,5 0', 'a~b'],
    ['id,x,y,parent\n1,0,0,3\n2,5,0,3\n3,50,0,1', '1~2'],
  ])('only the coordinates of %j count', (text, edge) => {
    expect(joined(text)).toEqual([edge]);
  });

  test('degrees become metres', () => {
    // At 60 degrees north, 0.0001 degrees are 5.6 m to the east, and 11.1 m to the north.
    const text = 'name,lat,lon\na,60,10\nb,60,10.0001\nc,60.0001,10';
    expect(joined(text)).toEqual(['a~b']);
    expect(joined(text, 'lat,lon')).toEqual(['a~b']);
  });

  test.each(['2,3', '1,2,3'])(
    'the columns %s leave out a range that would pass for z',
    (columns) => {
      expect(joined('a 0 0 10\nb 5 0 90\nc 50 0 10', columns)).toEqual(['a~b']);
    },
  );

  test.each([
    ['id,p,q,charge\n1,0,0,99\n2,5,0,20', /not clear which columns/],
    ['a 0 0 10\nb 5 0 90', /not clear which columns/],
    ['0 0 0\n10 5 0\n25 0 5', /not clear which columns/],
    ['a 60 10\nb 60 10.1\nc 60.1 10', 'may be in degrees'],
    ['name,x (m),y (cm)\na,0,0', 'in m and in cm'],
    ['name;x;y\na;1,250;0\nb;3;0', 'line 2: "1,250" may be 1250 or 1.25'],
    ['name;x;y\na;1.5;0\nb;2,5;0', 'line 3: "2,5" has a decimal comma, but "1.5" in line 2'],
    ['0.5 0.5 99\n5.5 0.5 20', /not clear which columns/],
    ['name,x,y\na,,0\nb,5,0\nc,9,0', 'line 2: x must be a number, but is ""'],
    ['name,lat,lon\na,95,10', 'line 2: The latitude must be from -90 to 90'],
  ])('%j is refused', (text, cause) => {
    expect(() => joined(text)).toThrow(cause);
  });
});
