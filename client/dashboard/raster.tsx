import { useRef } from 'preact/hooks';
import type { NodeState } from '../../shared/node/state.ts';
import { stateAt } from '../../shared/protocol/slot-columns.ts';
import { reducedMotion, type Surface, useCanvas } from './canvas.ts';
import type { Playhead } from './playhead.ts';
import type { Slot } from './timeline.ts';

const COLUMN_PX = 10;
/** The share of its row that a state fills, so that it can be read without its colour. */
const BAND: Record<NodeState, number> = {
  mis: 0.95,
  competing: 0.55,
  inactive: 0.12,
  asleep: 0,
  away: 0,
};

/** Nodes against slots. It scrolls what it has painted, and adds only the new columns. */
export function Raster({ playhead }: { playhead: Playhead }) {
  const painted = useRef<{ surface: Surface; slot: Slot; rows: number }>(null);
  const canvas = useCanvas((surface) => {
    const slot = (reducedMotion.matches ? playhead.calmSlot : playhead.slot).value;
    if (!slot) return;
    const { context, width, height, ratio, colours } = surface;
    const rows = playhead.timeline.nodes.length;
    const step = Math.round(COLUMN_PX * ratio);
    const columns = Math.ceil(width / step);
    const last = painted.current;
    const continues =
      last?.surface === surface && last.rows === rows && last.slot.slot <= slot.slot;
    const fresh = continues ? Math.min(columns, slot.slot - last.slot.slot) : columns;
    painted.current = { surface, slot, rows };
    if (fresh === 0) return;
    context.drawImage(context.canvas, -fresh * step, 0);
    context.fillStyle = colours.card;
    context.fillRect(width - fresh * step, 0, fresh * step, height);
    for (const column of playhead.timeline.upTo(slot, fresh)) {
      paintColumn(
        surface,
        column,
        width - (slot.slot - column.slot + 1) * step,
        step,
        height / rows,
      );
    }
  });
  return (
    <figure class="card">
      <figcaption class="row legend">
        <b>Nodes by slot</b>
        <span class="end">▮ beeped</span>
        <span>· heard</span>
        <span class="bad">✕ missed</span>
        <span class="bad">□ false alarm</span>
      </figcaption>
      <div class="canvas" role="img" aria-label="What each node did in the latest slots">
        <canvas ref={canvas} />
      </div>
    </figure>
  );
}

function paintColumn(
  { context, colours }: Surface,
  slot: Slot,
  left: number,
  width: number,
  row: number,
): void {
  for (let seat = 0; seat < slot.states.length; seat++) {
    const [x, y] = [left + width / 2, (seat + 0.5) * row];
    const box = (colour: string, across: number, down: number) => {
      context.fillStyle = colour;
      context.fillRect(x - across / 2, y - down / 2, across, down);
    };
    const state = stateAt(slot, seat);
    context.globalAlpha = 0.55;
    box(colours[state], width, BAND[state] * row);
    context.globalAlpha = 1;
    const error = slot.errors[seat];
    if (error === 'm' || error === 'f') paintError(context, colours.bad, error, x, y, 0.35 * width);
    else if (slot.actions[seat] === 'b') box(colours.ink, width / 2, 0.8 * row);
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
