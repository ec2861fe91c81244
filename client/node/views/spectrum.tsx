import { useRef } from 'preact/hooks';
import type { PhoneScreen } from '../../../shared/phone/screen.ts';
import { lanesHz } from '../../../shared/sound/beep/signal-plan.ts';
import { useCanvas } from '../../look/canvas.ts';
import { emblemOf } from '../../look/emblem.ts';
import { type Mark, type Picture, paintSpectrum } from './spectrum-painting.ts';

/** Painting on every frame would starve the audio thread of a slow device. */
const REDRAW_MS = 100;
/** The top of the scale follows the loudest sound down this slowly. */
const SCALE_SINK_DB_PER_S = 2;
const QUIETEST_TOP_DB = -70;

/** The tones of the page's own lanes and of their neighbours', in the slot that is sounding. */
function marksOf(phone: PhoneScreen): Mark[] {
  const sounds = phone.slotSounds();
  const current = sounds.find((sound) => sound?.plan.kind === 'lanes');
  if (!current) return [];
  const named = new Map<number, Omit<Mark, 'tonesHz'>>();
  for (const { activity } of phone.nodes) {
    const doing = activity.peek();
    for (const neighbour of ('neighbours' in doing && doing.neighbours) || []) {
      named.set(neighbour.lane, { label: emblemOf(neighbour), leaving: false });
    }
  }
  for (const [at, { identity }] of phone.nodes.entries()) {
    const [sound, who] = [sounds[at], identity.peek()];
    if (who && sound?.lane !== undefined)
      named.set(sound.lane, { label: emblemOf(who), leaving: sound.beeps });
  }
  const tonesHz = lanesHz(current.plan, current.slot, [...named.keys()]);
  return [...named.values()].map((mark, at) => ({ ...mark, tonesHz: tonesHz[at]! }));
}

/** What the microphone hears, with each lane's tones marked. None of it leaves the device. */
export function Spectrum({ phone }: { phone: PhoneScreen }) {
  const picture = useRef<Picture | undefined>(undefined);
  const canvas = useCanvas((surface) => {
    picture.current = nextPicture(phone, picture.current);
    if (picture.current) paintSpectrum(surface, picture.current);
  }, REDRAW_MS);
  return (
    <figure class="spectrum">
      <div
        role="img"
        aria-label="The spectrum at the microphone, with the tones of each lane marked"
      >
        <canvas ref={canvas} />
      </div>
      <figcaption>
        Each node has a tone in every part of the band, and the tones move in every slot. A lit mark
        is a beep that leaves the speaker, and a peak is one that arrives at the microphone.
      </figcaption>
    </figure>
  );
}

/** A peak stays until the next slot, whose tones are others. So a short beep can be seen, and does not flash. */
function nextPicture(phone: PhoneScreen, before?: Picture): Picture | undefined {
  const input = phone.inputSpectrum();
  const sound = phone.slotSounds().find(Boolean);
  if (!input || !sound) return undefined;
  const { binHz, levelsDb } = input;
  const { slot, plan } = sound;
  const heldDb = before?.slot === slot ? before.levelsDb : [];
  const sunkDb = (before?.topDb ?? -Infinity) - (SCALE_SINK_DB_PER_S * REDRAW_MS) / 1000;
  let topDb = Math.max(QUIETEST_TOP_DB, sunkDb);
  const endBin = Math.min(levelsDb.length, plan.profile.highHz / binHz);
  for (let bin = Math.floor(plan.profile.lowHz / binHz); bin < endBin; bin++) {
    levelsDb[bin] = Math.max(levelsDb[bin]!, heldDb[bin] ?? -Infinity);
    topDb = Math.max(topDb, levelsDb[bin]!);
  }
  return { binHz, levelsDb, topDb, slot, plan, marks: marksOf(phone) };
}
