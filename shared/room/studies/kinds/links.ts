import {
  byNode,
  detectionColumns,
  groupedBy,
  isBeep,
  isSilence,
  verdictsOf,
} from './observations.ts';
import type { Study } from './study.ts';
import { takingTurns } from './turns.ts';

export const links: Study<'links'> = {
  title: 'Link matrix',
  method: 'Each sender beeps alone in turn, with silent slots between, and all others listen.',
  script: (request, setting) => [takingTurns(request, setting)],

  reduce(sensing) {
    const names = sensing.header.nodes.map(({ name }) => name);
    const verdicts = verdictsOf(sensing);
    const silences = byNode(verdicts.filter(isSilence));
    const found = [...groupedBy(verdicts.filter(isBeep), ({ senders }) => senders[0]!)].flatMap(
      ([from, sent]) =>
        [...byNode(sent)].map(([to, beeps]) => ({
          from,
          to,
          ...detectionColumns([...beeps, ...(silences.get(to) ?? [])]),
        })),
    );
    const matrix = (title: string, unit: string, value: (link: (typeof found)[0]) => number) => ({
      title,
      unit,
      x: { label: 'listener', names },
      y: { label: 'sender', names },
      cells: found.map((link) => [link.to, link.from, value(link)] as const),
    });
    return {
      table: found.map(({ from, to, ...columns }) => ({
        sender: names[from]!,
        listener: names[to]!,
        ...columns,
      })),
      plots: {
        detection: {
          ...matrix('Beeps detected', '%', ({ detected }) => 100 * detected.rate!),
          range: [0, 100],
        },
        levels: matrix('Median level of a beep', 'dBFS', ({ beep_db }) => beep_db!),
      },
    };
  },
};
