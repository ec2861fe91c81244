import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import { linksOf, RunDigest } from '../../shared/beeping/records/run-view.ts';
import { stateAt } from '../../shared/beeping/records/slot-columns.ts';
import { escapeXml } from '../../shared/files/report/svg.ts';

const KEYS = {
  graph: { medium: 'string' },
  node: { name: 'string', state: 'string', output: 'string' },
  edge: { levelDb: 'double', marginal: 'boolean', oneWay: 'boolean' },
};

function data(values: Record<string, string | number | boolean | undefined>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `<data key="${key}">${escapeXml(String(value))}</data>`)
    .join('');
}

/** The graph and the states with which a run ended. */
export async function* toGraphml(records: AsyncIterable<RunRecord>): AsyncGenerator<string> {
  const digest = new RunDigest();
  for await (const record of records) digest.add(record);
  const { header, nodes, graph, slot } = digest;
  yield [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...Object.entries(KEYS).flatMap(([owner, keys]) =>
      Object.entries(keys).map(
        ([key, type]) =>
          `  <key id="${key}" for="${owner}" attr.name="${key}" attr.type="${type}"/>`,
      ),
    ),
    '  <graph edgedefault="undirected">',
    `    ${data({ medium: header?.medium })}`,
    ...nodes.map(
      ({ seat: index, name }) =>
        `    <node id="n${index}">${data({ name, state: slot && stateAt(slot, index), output: slot?.outputs?.[index] ?? undefined })}</node>`,
    ),
    ...(graph ? linksOf(graph, nodes.length) : []).map(
      ({ a, b, ...measured }) => `    <edge source="n${a}" target="n${b}">${data(measured)}</edge>`,
    ),
    '  </graph>',
    '</graphml>\n',
  ].join('\n');
}
