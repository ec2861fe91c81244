import type { Command } from 'commander';
import { printable } from '../../../shared/plain-text.ts';
import { randomStream } from '../../../shared/random.ts';
import { synthesizeBeep } from '../../../shared/sound/beep/beep.ts';
import {
  hoppingCombHz,
  requireSlotFits,
  signalPlan,
} from '../../../shared/sound/beep/signal-plan.ts';
import { writeWav } from '../../formats/audio/write.ts';
import { loadProfile, PROFILE_CHOICES } from '../../formats/settings/profiles.ts';
import { numberIn, parsePattern } from '../options/arguments.ts';
import { printJson } from '../terminal/output.ts';
import { withProgressBar } from '../terminal/progress-bar.ts';

const SAMPLE_RATE = 48_000;

interface Options {
  pattern: string;
  slotMs: number;
  seed: string;
  profile: string;
  volume: number;
  out: string;
  json?: boolean;
}

async function tone({ pattern, slotMs, seed, profile, volume, out, json }: Options) {
  const plan = signalPlan(await loadProfile(profile));
  requireSlotFits(plan, slotMs);
  const random = randomStream(seed, 'phases');
  const startOf = (slot: number) => Math.round((slot * slotMs * SAMPLE_RATE) / 1000);
  function* slots(show: (done: number) => void) {
    for (let slot = 0; slot < pattern.length; slot++) {
      show(slot);
      const block = new Float32Array(startOf(slot + 1) - startOf(slot));
      if (pattern[slot] === '1') {
        block.set(
          synthesizeBeep(plan, {
            tonesHz: hoppingCombHz(plan, slot),
            volume,
            sampleRate: SAMPLE_RATE,
            random,
          }),
        );
      }
      yield block;
    }
  }
  await withProgressBar(pattern.length, 'slots', (show) =>
    writeWav(out, {
      sampleRate: SAMPLE_RATE,
      frames: startOf(pattern.length),
      blocks: slots(show),
    }),
  );

  const facts = { out, slots: pattern.length, slotMs, profile: plan.profile.name };
  if (json) printJson({ ...facts, sampleRate: SAMPLE_RATE });
  else console.log(printable(`Wrote ${facts.slots} slots of ${slotMs} ms to ${out}.`));
}

export function define(command: Command): void {
  command
    .requiredOption('--pattern <bits>', 'one digit a slot: 1 beeps, 0 is silent', parsePattern)
    .requiredOption('--slot-ms <ms>', 'the length of a slot', numberIn(1, 60_000))
    .requiredOption('--out <file>', 'the WAV file to write, or to replace')
    .option('--seed <seed>', "draws the tones' phases", '1')
    .option('--profile <profile>', PROFILE_CHOICES, 'audible')
    .option('--volume <share>', 'from 0 to 1', numberIn(0, 1), 1)
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      '\nExample:\n  beeproom tone --pattern 0110 --slot-ms 150 --out beeps.wav',
    )
    .action(tone);
}
