import { availableParallelism } from 'node:os';
import { type Command, InvalidArgumentError } from 'commander';
import { type Inputs, inputsOf } from '../../../shared/beeping/model/inputs.ts';
import { loadInputs } from '../../formats/settings/input-file.ts';
import { MAX_SLOTS, MAX_TRIALS } from '../../simulator/settings.ts';
import { IDEAL_LIMITS, type TrialSettings } from '../../simulator/trial.ts';
import { integerIn, numberIn } from './arguments.ts';

export interface TrialOptions extends Omit<TrialSettings, 'algorithm'> {
  seed: number;
  trials: number;
  workers: number;
  json?: boolean;
}

export function addSamplingOptions(command: Command, defaultTrials: number): Command {
  return command
    .option(
      '--seed <number>',
      'the same seed gives the same result',
      integerIn(0, Number.MAX_SAFE_INTEGER),
      1,
    )
    .option('--trials <count>', 'independent trials', integerIn(1, MAX_TRIALS), defaultTrials)
    .option('--json', 'print one JSON value');
}

/** The options that `sim` and `sweep` share. */
export function addTrialOptions(command: Command, defaultTrials: number): Command {
  return addSamplingOptions(command, defaultTrials)
    .option('--set <name=value>', "change an algorithm's parameter; repeatable", addSettings)
    .option(
      '--input <list>',
      'what nodes are told, as in 0=1,lab=red, or a file of names and inputs; repeatable',
      (source, earlier: Inputs = {}) =>
        inputsOf([earlier, loadInputs(source)].flatMap(Object.entries)),
    )
    .option(
      '--hold <slots>',
      'the stable streak that ends a trial',
      integerIn(1, MAX_SLOTS),
      IDEAL_LIMITS.hold,
    )
    .option(
      '--max-slots <slots>',
      'fail a trial whose streak has not begun by then',
      integerIn(1, MAX_SLOTS),
      IDEAL_LIMITS.maxSlots,
    )
    .option('--workers <count>', 'threads to use', integerIn(1, 256), availableParallelism())
    .optionsGroup('The adversary:')
    .option(
      '--wake <schedule>',
      'together (default), staggered[:SLOTS], beep[:NAME,...] or NAME@SLOT,...',
      (text, earlier?: string) => (earlier?.includes('@') ? addToList(text, earlier) : text),
    )
    .option(
      '--crash <list>',
      'nodes that stop for good: NAME@SLOT, 10%@SLOT, member@SLOT or needed-member@SLOT, with commas between',
      addToList,
    )
    .option('--join <list>', 'nodes that are absent until a slot, written like --crash', addToList)
    .option('--link <list>', 'edges that appear: NAME--NAME@SLOT, with commas between', addToList)
    .option('--unlink <list>', 'edges that go, written like --link', addToList)
    .option(
      '--move <speed>',
      'the nodes of a disk graph wander so far in a slot; its square has sides of 1',
      numberIn(0, 1),
    )
    .option(
      '--move-slots <slots>',
      'for how long they wander (default: 1000)',
      integerIn(1, MAX_SLOTS),
    )
    .option('--miss <probability>', 'that a node misses a beep', numberIn(0, 1))
    .option('--false-alarm <probability>', 'that a node hears a beep in silence', numberIn(0, 1))
    .option(
      '--repeat <count>',
      'send each slot an odd number of times and take the majority',
      integerIn(1, 99),
    )
    .option('--arbitrary-start', 'start a self-stabilizing algorithm from random states')
    .option(
      '--size-bound <N>',
      'the bound on the number of nodes that they are told',
      integerIn(4, 1e9),
    )
    .option(
      '--without <list>',
      'withhold sender-detection, wake-on-beep or both',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',')],
    )
    .option('--experiment', "run even if the algorithm's assumptions are broken");
}

/** A flag that is given twice adds to its list, where it would else replace it without a word. */
export function addToList(text: string, earlier?: string): string {
  return earlier === undefined ? text : `${earlier},${text}`;
}

function addSettings(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const entries = text.split(',').map((setting) => {
    const [, name, value] = /^\s*(\w+)\s*=\s*(\S+)\s*$/.exec(setting) ?? [];
    if (!name || !Number.isFinite(Number(value))) {
      throw new InvalidArgumentError('Give a name and a number, as in c=3.');
    }
    return [name, Number(value)];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}
