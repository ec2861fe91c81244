import { useEffect, useState } from 'preact/hooks';
import { clamp } from '../../../shared/numbers.ts';
import type { NodeStatus, NodeSummary } from '../../../shared/protocol/room-view.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import { hearItOnThisLaptop, laptop } from '../laptop/laptop.ts';
import { attempt, command } from '../state/api.ts';
import { DEMO_BOTS, startRun } from '../state/commands.ts';

/** Long enough for someone to scan the code and pass the warning. */
const HINTS_AFTER_MS = 45_000;
/** About as many names as fit the lobby at the page's own type size. */
const ROOMY_COUNT = 24;

const REHEARSAL_PHONES = 40;

/** The hall reads these, so they blame nobody. */
const REMARKS: Record<NodeStatus, string> = {
  ready: '',
  testing: 'setting up',
  failed: 'no sound',
  muted: 'muted',
  away: 'away',
  bot: 'bot',
};

export function Arrivals({ nodes }: { nodes: NodeSummary[] }) {
  const crowded = nodes.length > ROOMY_COUNT;
  const scale = clamp(Math.sqrt(ROOMY_COUNT / nodes.length), 0.8, 1.6);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls needs the keyboard
    <ul class="arrivals" style={{ '--scale': scale }} tabIndex={0} aria-label="Nodes in the room">
      {/* In a crowd the newest come first, since they are the ones who look for themselves. */}
      {(crowded ? [...nodes].reverse() : nodes).map(({ name, emblem, status }) => (
        <li key={name} data-status={status}>
          <span>{emblemOf({ name, emblem })}</span> {shownName(name)}{' '}
          <small>{REMARKS[status]}</small>
        </li>
      ))}
    </ul>
  );
}

export function EmptyRoom() {
  const runDemo = () =>
    attempt(() => startRun(() => ({ algorithm: 'levels', graph: 'near' }), 'simulated'));
  return (
    <div class="empty">
      <p>Phones appear here as they join.</p>
      {!laptop.value && (
        <button type="button" class="primary" onClick={() => attempt(hearItOnThisLaptop)}>
          Hear it on this laptop
        </button>
      )}
      <button type="button" onClick={runDemo}>
        Run a simulated demo with {DEMO_BOTS} bots
      </button>
      <button
        type="button"
        onClick={() => command('PUT', '/rehearsal', { phones: REHEARSAL_PHONES })}
      >
        Rehearse with {REHEARSAL_PHONES} modelled phones
      </button>
      <a href="playground" target="_blank" rel="noopener">
        Edit an algorithm in the playground
      </a>
    </div>
  );
}

/** Opens by itself when the room stays without a phone. */
export function NetworkHints() {
  const [overdue, setOverdue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setOverdue, HINTS_AFTER_MS, true);
    return () => clearTimeout(timer);
  }, []);
  return (
    <details class="hints" open={overdue}>
      <summary>Nobody arriving?</summary>
      <ul>
        <li>Phones need this laptop's Wi-Fi, with mobile data and any VPN off.</li>
        <li>
          If the laptop has several networks, choose another <b>Address</b> under <b>Devices</b>.
        </li>
        <li>Let the laptop's firewall accept connections to Node.</li>
        <li>
          Some venues keep their Wi-Fi clients apart. Press <b>Get a public link</b>, or bring a
          travel router. A phone's hotspot takes only 5 to 10.
        </li>
      </ul>
    </details>
  );
}
