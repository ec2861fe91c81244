import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { program } from 'commander';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';

const SUFFIX = '.bench.ts';
const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

const values = program
  .name('npm run bench --')
  .argument('[names...]', `of benchmarks: ${known.join(', ')}`)
  .option(
    '--data <folder>',
    'measured rooms and noise',
    process.env.BEEPROOM_BENCH_DATA ?? '../shared/data',
  )
  .option('--sizes <list>', 'of the halls')
  .option('--calls <folder>', 'of raw roll calls, which baseline fills and fit reads')
  .parse()
  .opts();
const positionals = program.args;
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

function print({ what, value, unit, atMost, atLeast }: Figure) {
  const target =
    atMost !== undefined ? `<= ${atMost}` : atLeast !== undefined ? `>= ${atLeast}` : '';
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  if (!met) process.exitCode = 1;
  const shown = `${Number(value.toPrecision(value >= 1000 ? 8 : 3))} ${unit}`;
  const verdict = target && `${met ? 'met' : 'MISSED'} (${target})`;
  console.log(`  ${what.padEnd(64)} ${shown.padStart(18)}  ${verdict}`);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : known) {
  console.log(name);
  const benchmark: Benchmark = (await import(`./${name}${SUFFIX}`)).default;
  try {
    const dataFolder = existsSync(values.data) ? values.data : undefined;
    const sizes = values.sizes?.split(',').map(Number);
    for (const figure of await benchmark({ dataFolder, sizes, callsFolder: values.calls }))
      print(figure);
  } catch (error) {
    if (!(error instanceof CannotRun)) throw error;
    console.log(`  SKIPPED: ${error.message}`);
  }
}
