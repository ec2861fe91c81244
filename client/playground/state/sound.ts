import { signal } from '@preact/signals';
import type { RecordOf } from '../../../shared/beeping/records/recording.ts';
import { randomStream } from '../../../shared/random.ts';
import { synthesizeBeep } from '../../../shared/sound/beep/beep.ts';
import { profiles } from '../../../shared/sound/beep/profile.ts';
import { laneCountOf, lanesHz, signalPlan } from '../../../shared/sound/beep/signal-plan.ts';
import { Speaker } from '../../audio/speaker.ts';

/** The shortest lanes. A larger graph has several nodes on each, which no ear can tell. */
const PLAN = signalPlan(profiles.audible, { kind: 'lanes', nodes: 1, seed: 0 });
const VOLUME = 0.3;
const LEAD_S = 0.03;

export const aloud = signal(false);
let output: { context: AudioContext; speaker: Speaker } | undefined;

/** Call it inside a click: browsers start audio only then. */
export function setAloud(wanted: boolean): void {
  aloud.value = wanted;
  if (output || !wanted) return;
  const context = new AudioContext();
  output = { context, speaker: new Speaker(context) };
}

/** Plays a slot as phones on lanes would. Nothing listens to it. */
export function playBeeps({ slot, actions }: RecordOf<'slot'>): void {
  if (!aloud.value || !output) return;
  const beepers = [...actions].flatMap((action, node) => (action === 'b' ? node : []));
  const lanes = [...new Set(beepers.map((node) => node % laneCountOf(PLAN)))];
  if (lanes.length === 0) return;
  const { context, speaker } = output;
  const samples = synthesizeBeep(PLAN, {
    tonesHz: lanesHz(PLAN, slot, lanes).flat(),
    volume: VOLUME / lanes.length,
    sampleRate: context.sampleRate,
    random: randomStream(slot, 'beeps'),
  });
  speaker.play(samples, context.currentTime + LEAD_S);
}
