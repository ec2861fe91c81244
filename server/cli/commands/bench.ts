import type { Command } from 'commander';
import { printable } from '../../../shared/plain-text.ts';
import { profiles } from '../../../shared/sound/beep/profile.ts';
import { readSoundFolder } from '../../formats/audio/read.ts';
import { loadProfile, PROFILE_CHOICES } from '../../formats/settings/profiles.ts';
import { type CarrierSense, carrierSense, type Score } from '../../hall/listener/carrier-sense.ts';
import { integerIn, numberIn } from '../options/arguments.ts';
import { printJson } from '../terminal/output.ts';
import { formatTable } from '../terminal/table.ts';

interface Options {
  rooms: string;
  noise: string;
  slotMs: number;
  slots: number;
  seed: string;
  profile: string;
  json?: boolean;
}

type Result = CarrierSense & { profile: string };

function printTable(slotMs: number, results: Result[]) {
  const first = results[0]!;
  const percent = ({ errorRate }: Score) => `${(100 * errorRate).toFixed(3)}%`;
  const rowsOf = (group: 'rooms' | 'noises') =>
    first[group].map(({ name }, i) => [
      `  ${name}`,
      ...results.map((result) => percent(result[group][i]!)),
    ]);
  const table = formatTable([
    ['', ...results.map(({ profile }) => profile)],
    ['rooms'],
    ...rowsOf('rooms'),
    ['noises'],
    ...rowsOf('noises'),
    ['overall', ...results.map(percent)],
    ['  missed beeps', ...results.map(({ missed }) => missed)],
    ['  false alarms', ...results.map(({ falseAlarms }) => falseAlarms)],
  ]);
  console.log(
    printable(`Wrong slots, of ${first.scored} simulated slots of ${slotMs} ms\n\n${table}`),
  );
}

async function benchCarrierSense(options: Options) {
  const { slotMs, slots, seed } = options;
  const chosen = await loadProfile(options.profile);
  const rooms = await readSoundFolder(options.rooms);
  const noises = await readSoundFolder(options.noise);
  const results = [...new Set([chosen, profiles['single-tone']])].map((profile) => {
    console.error(
      printable(`Trying ${profile.name} in ${rooms.size} rooms with ${noises.size} noises...`),
    );
    return {
      profile: profile.name,
      ...carrierSense({ profile, slotMs, slots, seed, rooms, noises }),
    };
  });
  if (options.json) printJson({ simulated: true, slotMs, seed, results });
  else printTable(slotMs, results);
}

export function define(command: Command): void {
  const example = '\nExample:\n  beeproom bench carrier-sense --rooms rooms/ --noise noise/';
  command
    .addHelpText('after', example)
    .command('carrier-sense')
    .description('count wrong slots in each room under each noise, beside single-tone')
    .requiredOption('--rooms <folder>', 'impulse responses, as WAV files')
    .requiredOption('--noise <folder>', 'noise recordings, as WAV files')
    .option('--slot-ms <ms>', 'the length of a slot', numberIn(1, 1000), 150)
    .option('--slots <count>', 'slots for each room and noise', integerIn(10, 2000), 450)
    .option('--seed <seed>', 'draws the senders', '1')
    .option('--profile <profile>', PROFILE_CHOICES, 'audible')
    .option('--json', 'print JSON')
    .addHelpText('after', example)
    .action(benchCarrierSense);
}
