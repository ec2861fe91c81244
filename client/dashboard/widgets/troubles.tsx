import { LINK_TROUBLES } from '../../../shared/protocol/link-trouble.ts';
import type { NodeSummary } from '../../../shared/protocol/room-view.ts';

function troubleOf({ message, linkTrouble }: NodeSummary): string | undefined {
  if (message || !linkTrouble) return message;
  const { what, remedy } = LINK_TROUBLES[linkTrouble];
  return `${what} Tell the owner: “${remedy}”`;
}

/** One line for each kind of trouble, so that the host can tell the hall what to do. */
export function Troubles({ nodes }: { nodes: readonly NodeSummary[] }) {
  const troubles = new Set(nodes.flatMap((node) => troubleOf(node) ?? []));
  return [...troubles].map((trouble) => {
    const names = nodes.filter((node) => troubleOf(node) === trouble).map(({ name }) => name);
    return (
      <p key={trouble} class="bad note">
        {names.length > 3 ? `${names.length} nodes` : names.join(', ')}: {trouble}
      </p>
    );
  });
}
