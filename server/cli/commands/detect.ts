import type { Command } from 'commander';
import { InputError } from '../../../shared/input-error.ts';
import type { Detection } from '../../../shared/sound/beep/detector.ts';
import { requireSlotFits, signalPlan } from '../../../shared/sound/beep/signal-plan.ts';
import { compareWithPattern, listenToRecording } from '../../analysis/listen-to-recording.ts';
import { streamSound } from '../../formats/audio/read.ts';
import { loadProfile, PROFILE_CHOICES } from '../../formats/settings/profiles.ts';
import { numberIn, parsePattern } from '../options/arguments.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { type ShowProgress, withProgressBar } from '../terminal/progress-bar.ts';
import { formatTable } from '../terminal/table.ts';

const DAY_MS = 86_400_000;

interface Options {
  slotMs: number;
  offsetMs?: number;
  pattern?: string;
  profile: string;
  json?: boolean;
}

function printTable(slots: Detection[]) {
  const rows = slots.map(({ heard, levelDb, noiseDb }, slot) => [
    slot,
    heard ? 'beep' : null,
    levelDb.toFixed(1),
    noiseDb.toFixed(1),
  ]);
  console.log(formatTable([['slot', 'heard', 'level dBFS', 'noise dBFS'], ...rows]));
  console.log(`\nPattern: ${slots.map(({ heard }) => Number(heard)).join('')}`);
}

async function detectInFile(path: string, { profile, json, ...search }: Options) {
  const { slotMs, pattern } = search;
  const plan = signalPlan(await loadProfile(profile));
  requireSlotFits(plan, slotMs);
  const fileNotes: string[] = [];
  let [passes, lengthS] = [0, 0];
  async function* pass(show: ShowProgress) {
    let doneS = 0;
    passes++;
    for await (const piece of streamSound(path, fileNotes)) {
      doneS += piece.samples.length / piece.sampleRate;
      lengthS = Math.max(lengthS, Math.ceil(doneS));
      show(doneS, passes === 1 ? Infinity : lengthS, `pass ${passes}`);
      yield piece;
    }
  }
  const hearing = await withProgressBar(0, 's of sound', (show) =>
    listenToRecording(() => pass(show), { plan, ...search }),
  );
  const { sampleRate, offsetMs, driftPpm } = hearing;
  const slots = hearing.slots.slice(0, pattern?.length);
  if (slots.length === 0) {
    throw new InputError(
      `${path} ends before its first slot's sound does, at ${offsetMs + plan.soundMs} ms. Check the file and --offset-ms.`,
    );
  }
  const notes = [...new Set(fileNotes), ...hearing.notes];
  if (pattern && slots.length < pattern.length) {
    notes.push(
      `The recording ends after ${slots.length} of the pattern's ${pattern.length} slots.`,
    );
  }
  const score = pattern === undefined ? undefined : compareWithPattern(slots, pattern, plan);
  printNotes(notes);
  if (json) {
    return printJson({
      profile: plan.profile.name,
      sampleRate,
      slotMs,
      offsetMs,
      driftPpm,
      ...score,
      notes,
      slots,
    });
  }
  printTable(slots);
  console.log(`Slot 0 starts at ${offsetMs} ms. Drift: ${driftPpm} ppm.`);
  if (!score) return;
  const { wrong, missed, falseAlarms, marginDb } = score;
  console.log(
    `Wrong: ${wrong} of ${slots.length} (${missed} missed, ${falseAlarms} false alarms). Margin of the closest slot: ${marginDb} dB.`,
  );
}

export function define(command: Command): void {
  command
    .argument('<file>', 'WAV, FLAC, Ogg, MP3 or WebM; with ffmpeg installed, m4a and others too')
    .requiredOption('--slot-ms <ms>', 'the length of a slot', numberIn(1, 60_000))
    .option('--pattern <bits>', 'what was played: find it, and count the wrong slots', parsePattern)
    .option(
      '--offset-ms <ms>',
      'where slot 0 starts (default: found from the beeps)',
      numberIn(0, DAY_MS),
    )
    .option('--profile <profile>', PROFILE_CHOICES, 'audible')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample:\n  beeproom detect memo.m4a --slot-ms 150 --pattern 0110')
    .action(detectInFile);
}
