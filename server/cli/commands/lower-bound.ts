import { Argument, type Command } from 'commander';
import { InputError } from '../../../shared/input-error.ts';
import { scenarios } from '../../simulator/lower-bounds.ts';
import { integerIn } from '../options/arguments.ts';
import { addSamplingOptions, type TrialOptions } from '../options/trial-options.ts';
import { printJson } from '../terminal/output.ts';
import { formatTable } from '../terminal/table.ts';

type Options = Pick<TrialOptions, 'seed' | 'trials' | 'json'> & { sizes?: number[] };

export function define(command: Command): void {
  command
    .addArgument(
      new Argument('[scenario]', 'all, if left out').choices(scenarios.map(({ name }) => name)),
    )
    .option('--sizes <list>', 'values for k, with commas between', (text) =>
      text.split(',').map(integerIn(1, 1e6)),
    );
  addSamplingOptions(command, 50)
    .addHelpText('after', '\nExample:\n  beeproom lower-bound delay')
    .action(lowerBound);
}

function lowerBound(choice: string | undefined, { sizes, seed, trials, json }: Options) {
  const chosen = scenarios.filter(({ name }) => !choice || name === choice);
  const outgrown = chosen.find(({ maxSize }) => sizes?.some((k) => k > maxSize));
  if (outgrown) throw new InputError(`${outgrown.name} takes sizes up to ${outgrown.maxSize}.`);

  const results = chosen.map((scenario) => {
    const { name, explanation, effect, control } = scenario;
    const rows = (sizes ?? scenario.sizes).map((k) => ({
      k,
      ...scenario.measure(k, seed, trials),
    }));
    if (!json) {
      const table = formatTable([
        ['k', 'nodes', effect, `control: ${control}`],
        ...rows.map((row) => [row.k, row.nodes, row.effect, row.control]),
      ]);
      console.log(`${name} (simulated, ${trials} trials)\n${explanation}\n\n${table}\n`);
    }
    return { name, explanation, effect, control, rows };
  });
  if (json) printJson({ simulated: true, seed, trials, scenarios: results });
}
