import { clamp } from '../../../shared/numbers.ts';
import type { InputSpectrum } from '../../../shared/phone/audio.ts';
import type { SignalPlan } from '../../../shared/sound/beep/signal-plan.ts';
import type { Surface } from '../../look/canvas.ts';

export interface Mark {
  label: string;
  /** One in each part of the band. */
  tonesHz: number[];
  /** A node of this page beeps on it in this slot. */
  leaving: boolean;
}

export interface Picture extends InputSpectrum {
  topDb: number;
  slot: number;
  plan: SignalPlan;
  marks: Mark[];
}

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const RANGE_DB = 45;
const LABEL_PX = 13;
const GAP_PX = 8;
/** In a narrower box the labels would cover each other, so the boxes are stacked instead. */
const LEAST_BOX_PX = 190;

/** A beep has a tone in each part of the band, and each part is drawn in a box of its own. */
export function paintSpectrum(surface: Surface, picture: Picture): void {
  const { context, ratio } = surface;
  const [width, height] = [surface.width / ratio, surface.height / ratio];
  const parts = picture.plan.tones;
  const sideBySide = width / parts >= LEAST_BOX_PX;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  for (let part = 0; part < parts; part++) {
    const box = sideBySide
      ? {
          left: (part * (width + GAP_PX)) / parts,
          top: 0,
          width: (width + GAP_PX) / parts - GAP_PX,
          height,
        }
      : {
          left: 0,
          top: (part * (height + GAP_PX)) / parts,
          width,
          height: (height + GAP_PX) / parts - GAP_PX,
        };
    paintPart(surface, picture, part, box);
  }
}

function paintPart({ context, colours }: Surface, picture: Picture, part: number, box: Box): void {
  const { binHz, levelsDb, topDb, plan, marks } = picture;
  const band = plan.profile;
  const spanHz = (band.highHz - band.lowHz) / plan.tones;
  const lowHz = band.lowHz + part * spanHz;
  const xOf = (hz: number) =>
    box.left + LABEL_PX / 2 + ((box.width - LABEL_PX) * (hz - lowHz)) / spanHz;
  const labelRows = marks.length * (LABEL_PX + 2) > box.width ? 2 : 1;
  const floor = box.top + box.height - labelRows * (LABEL_PX + 2) - 2;
  const yOf = (levelDb: number) =>
    box.top + (floor - box.top) * clamp((topDb - levelDb) / RANGE_DB, 0, 1);

  const inOrder = [...marks].sort((a, b) => a.tonesHz[part]! - b.tonesHz[part]!);
  context.font = `${LABEL_PX}px system-ui, sans-serif`;
  context.textAlign = 'center';
  context.textBaseline = 'top';
  for (const [rank, { label, tonesHz, leaving }] of inOrder.entries()) {
    const x = xOf(tonesHz[part]!);
    const labelTop = floor + 3 + (rank % labelRows) * (LABEL_PX + 2);
    context.fillStyle = leaving ? colours.competing : colours.line;
    context.fillRect(x - (leaving ? 1.5 : 0.5), box.top, leaving ? 3 : 1, labelTop - box.top);
    if (leaving) context.fillRect(x - LABEL_PX / 2 - 1, labelTop - 1, LABEL_PX + 2, LABEL_PX + 2);
    context.fillStyle = colours.ink;
    context.fillText(label, x, labelTop, LABEL_PX + 2);
  }

  context.beginPath();
  context.moveTo(box.left, floor);
  for (let bin = Math.ceil(lowHz / binHz); bin * binHz < lowHz + spanHz; bin++) {
    context.lineTo(xOf(bin * binHz), yOf(levelsDb[bin] ?? -Infinity));
  }
  context.lineTo(box.left + box.width, floor);
  context.fillStyle = colours.accent;
  context.fill();
  context.fillRect(box.left, floor, box.width, 1);

  context.fillStyle = colours.soft;
  context.font = '600 10px system-ui, sans-serif';
  context.textAlign = 'left';
  context.fillText(`${(lowHz / 1000).toFixed(1)} kHz`, box.left, box.top);
}
