import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { LINK_TROUBLES, type LinkTrouble } from '../../../shared/protocol/link-trouble.ts';
import type { NodeSummary } from '../../../shared/protocol/room-view.ts';
import { shownName } from '../../look/names.ts';

function adviceOn(trouble: LinkTrouble): string {
  const { what, remedy } = LINK_TROUBLES[trouble];
  return `${what} Tell the owner: “${remedy}”`;
}

/** One line for each text, which names the nodes that it is about. */
function Grouped({ notes, look }: { notes: { name: string; text?: string }[]; look: string }) {
  const texts = new Set(notes.flatMap(({ text }) => text ?? []));
  return [...texts].map((text) => {
    const names = notes.filter((note) => note.text === text).map(({ name }) => shownName(name));
    return (
      <p key={text} class={`${look} note`}>
        {names.length > 3 ? `${names.length} nodes` : names.join(', ')}: {text}
      </p>
    );
  });
}

/** What is wrong with the phones, so that the host can tell the hall what to do. */
export function Troubles({ nodes }: { nodes: readonly NodeSummary[] }) {
  const notes = nodes.map(({ name, message, linkTrouble }) => ({
    name,
    text: message ?? (linkTrouble && adviceOn(linkTrouble)),
  }));
  return <Grouped notes={notes} look="bad" />;
}

/** The phones that take no part in a run, and why. */
export function Watching({ watching = [] }: Pick<RunPhase, 'watching'>) {
  if (watching.length === 0) return null;
  const notes = watching.map(({ name, reason, code }) => ({
    name,
    text: code in LINK_TROUBLES ? adviceOn(code as LinkTrouble) : reason,
  }));
  return (
    <section aria-label="Watching">
      <b>{watching.length} watching</b>
      <Grouped notes={notes} look="soft" />
    </section>
  );
}
