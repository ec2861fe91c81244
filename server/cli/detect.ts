import type { Command } from 'commander';
import type { Detection } from '../../shared/acoustics/detector.ts';
import { signalPlan } from '../../shared/acoustics/signal-plan.ts';
import { SlotReader } from '../../shared/acoustics/slot-reader.ts';
import { InputError } from '../../shared/input-error.ts';
import { streamWav } from '../formats/audio/read.ts';
import { loadProfile, PROFILE_CHOICES } from '../formats/settings/profiles.ts';
import { numberIn } from './arguments.ts';
import { printJson } from './output.ts';
import { formatTable } from './table.ts';

const DAY_MS = 86_400_000;

interface Options {
  slotMs: number;
  offsetMs: number;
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

async function detectInFile(path: string, { slotMs, offsetMs, profile, json }: Options) {
  const plan = signalPlan(await loadProfile(profile));
  const { sampleRate, blocks } = await streamWav(path);
  const reader = new SlotReader(plan, { sampleRate, slotMs, offsetMs });
  const slots: Detection[] = [];
  for await (const block of blocks) slots.push(...reader.read(block));
  if (slots.length === 0) {
    throw new InputError(
      `${path} ends before its first slot's sound does, at ${offsetMs + plan.soundMs} ms. Check the file and --offset-ms.`,
    );
  }
  if (json) printJson({ profile: plan.profile.name, sampleRate, slotMs, offsetMs, slots });
  else printTable(slots);
}

export function addDetectCommand(program: Command): void {
  program
    .command('detect')
    .description("run the nodes' detector on a recording, at full reach")
    .argument('<file>', 'a WAV file')
    .requiredOption('--slot-ms <ms>', 'the length of a slot', numberIn(1, 60_000))
    .option('--offset-ms <ms>', 'where slot 0 starts in the recording', numberIn(0, DAY_MS), 0)
    .option('--profile <profile>', PROFILE_CHOICES, 'audible')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample:\n  beeproom detect beeps.wav --slot-ms 150')
    .action(detectInFile);
}
