import type { Signal } from '@preact/signals';
import type { Identity } from '../../../shared/protocol/node-events.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';

interface Props {
  nodes: readonly Identity[];
  /** The name of the picked node. */
  selected: Signal<string | undefined>;
  label?: string;
  prompt?: string;
}

export function NodePicker({
  nodes,
  selected,
  label = 'Node to act on',
  prompt = 'Pick a node, here or in the graph',
}: Props) {
  return (
    <select
      aria-label={label}
      value={selected.value ?? ''}
      onChange={(event) => {
        selected.value = event.currentTarget.value || undefined;
      }}
    >
      <option value="">{prompt}</option>
      {nodes.map(({ name, emblem }) => (
        <option key={name} value={name}>
          {emblemOf({ name, emblem })} {shownName(name)}
        </option>
      ))}
    </select>
  );
}
