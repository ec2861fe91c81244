import type { NodeScreen, PhoneScreen } from '../../../shared/phone/screen.ts';
import { emblemOf } from '../../look/emblem.ts';
import { OUTPUT_INK } from '../../look/outputs.ts';
import { STATE_LOOKS, StateShape } from '../../look/states.tsx';
import { useCalmReport } from './calm-report.ts';
import { MUTE_EXPERIMENT } from './sentences.ts';
import { Spectrum } from './spectrum.tsx';

/** All the nodes of a page that carries several, and their sound. */
export function ManyNodes({ phone }: { phone: PhoneScreen }) {
  const bySound = phone.nodes.some(
    ({ activity: { value: doing } }) => doing.kind === 'running' && doing.medium === 'acoustic',
  );
  return (
    <>
      <ul class="tiles" aria-label="The nodes of this page">
        {phone.nodes.map((node, at) => (
          <Tile key={at} node={node} />
        ))}
      </ul>
      {bySound && (
        <>
          <p class="small">{MUTE_EXPERIMENT}</p>
          <Spectrum phone={phone} />
        </>
      )}
    </>
  );
}

function Tile({ node }: { node: NodeScreen }) {
  const identity = node.identity.value;
  const { kind } = node.activity.value;
  const report = useCalmReport(node);
  if (!identity) return null;
  const { state, output, beeped } = report ?? {};
  const idle = { crashed: 'Crashed', watching: 'Watching' }[kind as string] ?? 'Waiting';
  return (
    <li
      data-state={state}
      data-beeped={beeped && kind === 'running'}
      style={output && { '--paint': output.colour, '--ink': OUTPUT_INK }}
    >
      <b>
        {emblemOf(identity)} {identity.name}
      </b>
      <span>
        {state && !output && <StateShape state={state} />}{' '}
        {state ? (output ?? STATE_LOOKS[state]).label : idle}
      </span>
    </li>
  );
}
