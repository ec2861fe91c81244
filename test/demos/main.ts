import { program } from 'commander';
import { integerIn } from '../../server/cli/options/arguments.ts';
import { checkDemo, describeFailure, playDemo } from './demo.ts';

const values = program
  .name('npm run demos --')
  .description('Plays seeded demos, and checks each.')
  .option('--seed <n>', 'of the first demo', integerIn(0, 1e9), 1)
  .option('--count <n>', 'how many demos', integerIn(1, 1e6), 1)
  .option('--trace', 'print every slot')
  .parse()
  .opts();
const { seed: first, count } = values;

/** The script, and a line for each record. */
async function trace(seed: number): Promise<void> {
  const { script, run, seen } = await playDemo(seed);
  const { devices, ...hall } = script.description;
  console.log(JSON.stringify({ ...script, description: { ...hall, devices: devices.length } }));
  console.log(JSON.stringify({ ...seen.times, holds: seen.holds }));
  for (const record of run.records) {
    const { type, slot, timeMs, states, actions, errors, outOfTouch, verdict } = record;
    if (type === 'slot') {
      console.log(
        slot,
        timeMs,
        states,
        actions,
        errors,
        verdict.stableAtSlot,
        outOfTouch?.join() ?? '',
      );
    } else if (type === 'node') {
      console.log(
        `node ${record.name} has index ${record.seat} from slot ${record.plan.firstSlot}`,
      );
    } else console.log(type, slot ?? record.seat ?? '', JSON.stringify(record.action) ?? '');
  }
}

let failed = 0;
for (let seed = first; seed < first + count; seed++) {
  if (values.trace) await trace(seed);
  const failure = await checkDemo(seed);
  if (!failure) continue;
  console.log(describeFailure(failure));
  failed++;
}
console.log(`Demos: ${count}. Failed: ${failed}.`);
process.exitCode = failed > 0 ? 1 : 0;
