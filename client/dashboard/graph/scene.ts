import type { Link } from '../../../shared/beeping/graph/graph.ts';
import type { Position } from '../../../shared/beeping/graph/scaling.ts';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { lastOf } from '../../../shared/lists.ts';
import { clamp } from '../../../shared/numbers.ts';
import { reducedMotion, type Surface } from '../../look/canvas.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import { OUTPUT_INK } from '../../look/outputs.ts';
import { CALM_MS, STATE_LOOKS } from '../../look/states.tsx';
import type { Slot } from '../state/timeline.ts';
import { type DrawnGraph, Layout, LINK_LENGTH, type Place } from './layout.ts';

const RIPPLE_MS = 2 * CALM_MS;
const MOST_NAMED_NODES = 50;
/** Below this an emblem cannot be made out, and the state's colour needs all the room. */
const LEGIBLE_RADIUS_PX = 10;
/** Seats are not spread evenly, so names on a map need more room. */
const NAMED_SEAT_RADIUS_PX = 15;
const SCALE_BARS_M = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];
const SHAPES = new Map(
  Object.entries(STATE_LOOKS).map(([state, { path }]) => [state, new Path2D(path)]),
);

export interface Moment {
  graph: DrawnGraph;
  /** Gives the states and the verdict. */
  judged?: Slot;
  /** Gives the beeps. */
  sounding?: Slot;
  selected?: string;
}

/** Paints a graph on a canvas, and maps the pointer back to its nodes. */
export class Scene {
  dragged?: number;
  readonly #layout = new Layout();
  readonly #rippleStartMs = new Map<number, number>();
  /** All but the ripples. It changes a few times a second, and they on every frame. */
  readonly #still = document.createElement('canvas').getContext('2d')!;
  #last: Partial<Moment> & { surface?: Surface } = {};
  #paintedMs = 0;
  #view = { scaleX: 1, scaleY: 1, left: 0, top: 0, radius: 1 };

  nodeAt(x: number, y: number): number | undefined {
    const distances = this.#points().map((point) => Math.hypot(point.x - x, point.y - y));
    const nearest = Math.min(...distances);
    return nearest < 1.5 * this.#view.radius ? distances.indexOf(nearest) : undefined;
  }

  dragTo(x: number, y: number): void {
    if (this.dragged !== undefined) this.#layout.pin(this.dragged, ...this.#inLayout(x, y));
  }

  /** Keeps every node where it is, however the links change. */
  pinAll(): void {
    for (const [index, { x, y }] of this.#layout.places.entries()) this.#layout.pin(index, x, y);
  }

  /** A node of this name is about to be added, and belongs at this point of the canvas. */
  reserve(name: string, x: number, y: number): void {
    this.#layout.reserve(name, ...this.#inLayout(x, y));
  }

  /** Where a node is drawn, in the metres of the map. Undefined if there is no map. */
  positionOf(index: number): Position | undefined {
    const { places, seated } = this.#layout;
    const place = places[index];
    return place && seated && [place.x / seated.unitsPerM, place.y / seated.unitsPerM];
  }

  paint(surface: Surface, moment: Moment, nowMs: number): void {
    const { graph, judged, sounding, selected } = moment;
    const last = this.#last;
    this.#last = { ...moment, surface };
    if (graph !== last.graph) this.#layout.setGraph(graph);
    if (sounding !== last.sounding) this.#startRipples(sounding, nowMs);
    const moved = this.#layout.relax();
    if (reducedMotion.matches) while (this.#layout.relax());
    const reshaped = moved || graph !== last.graph || surface !== last.surface;
    const changed =
      judged !== last.judged || selected !== last.selected || this.dragged !== undefined;
    const rippling = this.#rippleStartMs.size > 0;
    const restMs = reducedMotion.matches ? CALM_MS : 0;
    if (!reshaped && !changed && !(rippling && nowMs - this.#paintedMs > restMs)) return;
    this.#paintedMs = nowMs;

    const { context, ratio, width, height } = surface;
    if (reshaped) this.#fit(width / ratio, height / ratio);
    const points = this.#points();
    if (reshaped || changed) this.#paintStill(surface, points, moment);
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.scale(ratio, ratio);
    this.#paintRipples(surface, points, nowMs);
    context.resetTransform();
    context.drawImage(this.#still.canvas, 0, 0);
  }

  #paintStill(shown: Surface, points: Place[], moment: Moment): void {
    const { graph, judged } = moment;
    const context = this.#still;
    const surface = { ...shown, context };
    const { ratio, width, height, colours } = surface;
    // Setting its size also clears a canvas.
    Object.assign(context.canvas, { width, height });
    context.scale(ratio, ratio);
    const unsure = (link: Link) => link.marginal || link.oneWay;
    const conflicts = judged?.verdict.conflicts.map(([a, b]) => ({ a, b })) ?? [];
    context.globalAlpha = graph.links.length > 3 * points.length ? 0.25 : 0.55;
    strokeLinks(
      context,
      points,
      graph.links.filter((link) => !unsure(link)),
      colours.soft,
      1.5,
    );
    strokeLinks(context, points, graph.links.filter(unsure), colours.soft, 1.5, [6, 6]);
    context.globalAlpha = 1;
    strokeLinks(context, points, conflicts, colours.bad, 6);
    this.#paintDoubts(
      surface,
      points.filter((_, index) => graph.nodes[index]?.doubtfulSeat),
    );
    this.#paintBeeps(
      surface,
      points.filter((_, index) => judged?.actions[index] === 'b'),
    );
    this.#paintNodes(surface, points, moment);
    this.#paintMapKey(surface);
  }

  #inLayout(x: number, y: number): [number, number] {
    const { scaleX, scaleY, left, top } = this.#view;
    return [(x - left) / scaleX, (y - top) / scaleY];
  }

  #points(): Place[] {
    const { scaleX, scaleY, left, top } = this.#view;
    return this.#layout.places.map(({ x, y }) => ({ x: left + x * scaleX, y: top + y * scaleY }));
  }

  #fit(width: number, height: number): void {
    const extent = (axis: 'x' | 'y') => {
      const values = this.#layout.places.map((place) => place[axis]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { middle: (low + high) / 2, span: Math.max(high - low, LINK_LENGTH) };
    };
    const [across, down] = [extent('x'), extent('y')];
    const { places, seated } = this.#layout;
    const roomy = Math.min(34, Math.sqrt((width * height) / places.length) / 6.2);
    const fitX = Math.max(1, width - 4 * roomy) / across.span;
    const fitY = Math.max(1, height - 3.6 * roomy - 20) / down.span;
    // A wide screen may stretch a graph, within reason, but not a map.
    const scaleX = Math.min(fitX, (seated ? 1 : 2.2) * fitY);
    const scaleY = Math.min(fitY, (seated ? 1 : 1.3) * fitX);
    const radius = seated ? Math.min(roomy, 0.3 * LINK_LENGTH * scaleX) : roomy;
    this.#view = {
      scaleX,
      scaleY,
      radius,
      left: width / 2 - across.middle * scaleX,
      top: height / 2 - 8 - down.middle * scaleY,
    };
  }

  /** The scale, and a heading over the nodes that are not on the map. */
  #paintMapKey({ context, colours, width, height, ratio }: Surface): void {
    const { seated } = this.#layout;
    if (!seated) return;
    const { scaleX, left, top, radius } = this.#view;
    const pxPerM = seated.unitsPerM * scaleX;
    const metres = SCALE_BARS_M.find((length) => length * pxPerM >= 30) ?? lastOf(SCALE_BARS_M)!;
    const [barLeft, bottom] = [width / ratio - metres * pxPerM - 8, height / ratio - 3];
    context.fillStyle = colours.soft;
    context.font = '600 13px system-ui, sans-serif';
    context.textAlign = 'left';
    context.fillRect(barLeft, bottom, metres * pxPerM, 3);
    context.fillText(`${metres} m`, barLeft, bottom - 9);
    if (!seated.unplaced) return;
    const { x, y } = seated.unplaced;
    context.fillText('Not on the map', left + x * scaleX - radius, top + y * scaleX - radius - 12);
  }

  /** A dashed ring around each seat that may be wrong. */
  #paintDoubts({ context, colours }: Surface, points: Place[]): void {
    context.strokeStyle = colours.bad;
    context.lineWidth = 2;
    context.setLineDash([5, 4]);
    for (const point of points) {
      circle(context, point, 1.5 * this.#view.radius);
      context.stroke();
    }
    context.setLineDash([]);
  }

  /** These rings stay when the run is paused. */
  #paintBeeps({ context, colours }: Surface, points: Place[]): void {
    context.strokeStyle = colours.accent;
    context.lineWidth = 2;
    for (const point of points) {
      circle(context, point, 1.65 * this.#view.radius);
      context.stroke();
    }
  }

  #startRipples(slot: Slot | undefined, nowMs: number): void {
    [...(slot?.actions ?? '')].forEach((action, index) => {
      if (action === 'b' && nowMs - (this.#rippleStartMs.get(index) ?? -Infinity) > CALM_MS) {
        this.#rippleStartMs.set(index, nowMs);
      }
    });
  }

  #paintRipples({ context, colours }: Surface, points: Place[], nowMs: number): void {
    context.strokeStyle = colours.accent;
    context.lineWidth = 3;
    for (const [index, startMs] of this.#rippleStartMs) {
      const age = (nowMs - startMs) / RIPPLE_MS;
      if (age >= 1 || !points[index]) {
        this.#rippleStartMs.delete(index);
        continue;
      }
      const spread = reducedMotion.matches ? 0.3 : age;
      context.globalAlpha = 1 - spread;
      circle(context, points[index], this.#view.radius * (1.4 + 0.9 * spread));
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  #paintNodes(
    { context, colours }: Surface,
    points: Place[],
    { graph, judged, selected }: Moment,
  ): void {
    const { radius } = this.#view;
    const uncovered = new Set(judged?.verdict.uncovered);
    const conflicted = new Set(judged?.verdict.conflicts.flat());
    points.forEach((point, index) => {
      const look = judged?.looks?.[index];
      const own = judged ? stateAt(judged, index) : 'inactive';
      const state = look ? (look.chosen ? 'mis' : 'inactive') : own;
      const size =
        (radius / 10) *
        (look?.mark ? 1.25 : 1) *
        { mis: 1.6, competing: 1.35, inactive: 1.05, asleep: 1.1, away: 1.1 }[state];
      context.save();
      context.translate(point.x, point.y);
      context.scale(size, size);
      context.fillStyle = look?.colour ?? (state === 'inactive' ? colours.tint : colours[state]);
      context.strokeStyle = colours[state];
      context.lineWidth = 0.8;
      context.lineJoin = 'round';
      context.fill(SHAPES.get(state)!);
      context.stroke(SHAPES.get(state)!);
      context.restore();
      // An emblem is hard to make out on a strong colour.
      if (radius < LEGIBLE_RADIUS_PX || (state !== 'mis' && state !== 'competing')) return;
      context.fillStyle = colours.card;
      circle(context, point, 0.72 * radius);
      context.fill();
    });

    context.textAlign = 'center';
    context.textBaseline = 'middle';
    context.font = `${judged?.looks ? 700 : 400} ${Math.round(radius * 0.95)}px system-ui, sans-serif`;
    graph.nodes.forEach((node, index) => {
      const { x, y } = points[index]!;
      const look = judged?.looks?.[index];
      context.fillStyle = look && !look.chosen ? OUTPUT_INK : colours.ink;
      context.fillText(look?.mark || emblemOf(node), x, y + radius / 12, 1.4 * radius);
    });

    const crowded = this.#layout.seated && radius < NAMED_SEAT_RADIUS_PX;
    const named = points.length <= MOST_NAMED_NODES && !crowded;
    const letterPx = clamp(0.8 * radius, 11, 18);
    context.font = `700 ${letterPx}px system-ui, sans-serif`;
    context.lineWidth = letterPx / 4;
    context.strokeStyle = colours.card;
    const write = (text: string, x: number, y: number, colour: string) => {
      context.fillStyle = colour;
      context.strokeText(text, x, y, 130);
      context.fillText(text, x, y, 130);
    };
    graph.nodes.forEach(({ name }, index) => {
      const { x, y } = points[index]!;
      const below = y + 1.5 * radius + 0.6 * letterPx;
      if (name === selected) write(`▸ ${shownName(name)} ◂`, x, below, colours.accent);
      else if (named) write(shownName(name), x, below, colours.ink);
      const mark = conflicted.has(index) ? '!!' : uncovered.has(index) && '?';
      if (mark) write(mark, x + radius, y - 0.8 * radius, colours.bad);
    });
  }
}

function circle(context: CanvasRenderingContext2D, { x, y }: Place, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function strokeLinks(
  context: CanvasRenderingContext2D,
  points: Place[],
  links: Link[],
  colour: string,
  width: number,
  dash: number[] = [],
): void {
  context.beginPath();
  for (const { a, b } of links) {
    const [from, to] = [points[a], points[b]];
    if (!from || !to) continue;
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
  }
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.setLineDash(dash);
  context.stroke();
  context.setLineDash([]);
}
