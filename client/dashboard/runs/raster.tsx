import type { Signal } from '@preact/signals';
import { useRef } from 'preact/hooks';
import type { NodeState } from '../../../shared/beeping/model/state.ts';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { reducedMotion, type Surface, useCanvas } from '../../look/canvas.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import type { Playhead } from '../state/playhead.ts';
import type { Roster, Slot } from '../state/timeline.ts';

const COLUMN_PX = 10;
/** A name needs a row of some height, so more nodes go in strips side by side, while those fit. */
const NAMED = { rows: 8, strips: 4 };
/** The share of its row that a state fills, so that it can be read without its colour. */
const BAND: Record<NodeState, number> = {
  mis: 0.88,
  competing: 0.55,
  inactive: 0.12,
  asleep: 0,
  away: 0,
};

interface Props {
  playhead: Playhead;
  selected: Signal<string | undefined>;
}

/** Nodes against slots. */
export function Raster({ playhead, selected }: Props) {
  const { nodes } = playhead.roster;
  const named = nodes.length <= NAMED.rows * NAMED.strips;
  const stripCount = named ? Math.ceil(nodes.length / NAMED.rows) : 1;
  const rows = Math.ceil(nodes.length / stripCount);
  const strips = Array.from({ length: stripCount }, (_, strip) =>
    nodes.slice(strip * rows, (strip + 1) * rows),
  );
  return (
    <figure class="card">
      <figcaption class="row legend">
        <b>Nodes by slot</b>
        {!named && <span class="soft">Click a row to name it</span>}
        <span class="end">▮ beeped</span>
        <span>· heard</span>
        <span class="bad">✕ missed</span>
        <span class="bad">□ false alarm</span>
      </figcaption>
      <div class="strips" style={{ '--rows': rows }}>
        {strips.map((nodes) => (
          <Strip
            key={`${nodes[0]?.seat} ${rows}`}
            {...{ playhead, selected, nodes, rows, named }}
          />
        ))}
      </div>
    </figure>
  );
}

interface StripProps extends Props {
  /** Of seats that follow each other. */
  nodes: Roster['nodes'];
  rows: number;
  /** Or else only the selected row is. */
  named: boolean;
}

/** Scrolls what it has painted, and adds only the new columns. */
function Strip({ playhead, selected, nodes, rows, named }: StripProps) {
  const painted = useRef<{ surface: Surface; slot: Slot }>(null);
  const canvas = useCanvas((surface) => {
    const slot = (reducedMotion.matches ? playhead.calmSlot : playhead.slot).value;
    if (!slot) return;
    const { context, width, height, ratio, colours } = surface;
    const step = Math.round(COLUMN_PX * ratio);
    const columns = Math.ceil(width / step);
    const last = painted.current;
    const continues = last?.surface === surface && last.slot.slot <= slot.slot;
    const fresh = continues ? Math.min(columns, slot.slot - last.slot.slot) : columns;
    painted.current = { surface, slot };
    if (fresh === 0) return;
    context.drawImage(context.canvas, -fresh * step, 0);
    context.fillStyle = colours.card;
    context.fillRect(width - fresh * step, 0, fresh * step, height);
    for (const column of playhead.timeline.upTo(slot, fresh)) {
      const left = width - (slot.slot - column.slot + 1) * step;
      paintColumn(surface, column, nodes, { left, width: step, row: height / rows });
    }
  });

  function pick({ offsetY }: PointerEvent) {
    selected.value = nodes[Math.floor((rows * offsetY) / canvas.current!.clientHeight)]?.name;
  }

  return (
    <div class="strip">
      <div class="canvas" role="img" aria-label="What each node did in the latest slots">
        <canvas ref={canvas} onPointerDown={pick} />
      </div>
      <ul>
        {nodes.map(
          ({ seat, name, emblem }, row) =>
            (named || name === selected.value) && (
              <li key={seat} style={{ '--row': row }} aria-current={name === selected.value}>
                {emblemOf({ name, emblem })} {shownName(name)}
              </li>
            ),
        )}
      </ul>
    </div>
  );
}

function paintColumn(
  { context, colours }: Surface,
  slot: Slot,
  nodes: Roster['nodes'],
  { left, width, row }: { left: number; width: number; row: number },
): void {
  for (const [index, { seat }] of nodes.entries()) {
    const [x, y] = [left + width / 2, (index + 0.5) * row];
    const box = (colour: string, across: number, down: number) => {
      context.fillStyle = colour;
      context.fillRect(x - across / 2, y - down / 2, across, down);
    };
    const state = stateAt(slot, seat);
    const look = slot.looks?.[seat];
    const shownAs = !look ? state : look.chosen || look.mark ? 'mis' : 'inactive';
    context.globalAlpha = 0.55;
    box(look?.colour ?? colours[state], width, BAND[shownAs] * row);
    context.globalAlpha = 1;
    const error = slot.errors[seat];
    if (error === 'm' || error === 'f') paintError(context, colours.bad, error, x, y, 0.35 * width);
    else if (slot.actions[seat] === 'b') box(colours.ink, width / 2, 0.7 * row);
    else if (slot.heard[seat] === '1') box(colours.soft, width / 4, Math.min(width / 4, row / 3));
  }
}

function paintError(
  context: CanvasRenderingContext2D,
  colour: string,
  error: 'm' | 'f',
  x: number,
  y: number,
  reach: number,
): void {
  context.beginPath();
  if (error === 'f') context.rect(x - reach, y - reach, 2 * reach, 2 * reach);
  else {
    for (const slope of [reach, -reach]) {
      context.moveTo(x - reach, y - slope);
      context.lineTo(x + reach, y + slope);
    }
  }
  context.strokeStyle = colour;
  context.lineWidth = reach / 2;
  context.stroke();
}
