import { z } from 'zod';
import { isGraphSpec } from '../../shared/beeping/graph/generators.ts';
import { requireKnownVersion } from '../../shared/files/text/format-version.ts';
import type { Field } from '../formats/settings/mistakes.ts';
import type { SettingsFile } from '../formats/settings/settings-file.ts';
import {
  EXPERIMENT_VERSION,
  type ExperimentFields,
  type ExperimentMedium,
  experimentSchema,
} from './schema.ts';
import { takesSize } from './sweeping.ts';

const WITH_SOUND: ExperimentMedium[] = ['room-model', 'acoustic'];

/** A setting that would have no effect is refused, so that no result seems to rest on it. */
const ONLY_ON: Record<string, ExperimentMedium[]> = {
  miss: ['ideal', 'simulated'],
  falseAlarm: ['ideal', 'simulated'],
  link: ['ideal', 'simulated'],
  unlink: ['ideal', 'simulated'],
  move: ['ideal'],
  maxSlots: ['ideal', 'room-model'],
  slots: ['simulated', 'acoustic'],
  slotMs: ['simulated', 'acoustic'],
  room: ['room-model'],
  noise: ['room-model'],
  noiseDb: ['room-model'],
  profile: WITH_SOUND,
  volume: WITH_SOUND,
  reach: WITH_SOUND,
  sensing: WITH_SOUND,
};
const STUDY_VARIABLES = ['room', 'noise', 'noiseDb', 'profile', 'volume'];
const FOR_STUDIES = [
  '$schema',
  'version',
  'title',
  'medium',
  'seeds',
  'sensing',
  'sweep',
  ...STUDY_VARIABLES,
];

/** The file's fields, each right in itself and fit to stand with the others. */
export function readFields(file: SettingsFile): ExperimentFields {
  const version = z.object({ version: z.number() }).safeParse(file.content).data?.version ?? 0;
  requireKnownVersion(file.path, version, EXPERIMENT_VERSION);
  const fields = file.parse(experimentSchema);
  for (const [field, message] of clashes(fields)) throw file.mistake(field, message);
  return fields;
}

function* clashes(fields: ExperimentFields): Generator<[Field, string]> {
  const { medium, algorithms, graphs, seeds, adversary = {}, sweep = {}, sensing } = fields;
  const within = (group: object, ...parent: string[]) =>
    Object.keys(group).map((name) => ({ name, field: [...parent, name] }));
  const fixed = [...within(fields), ...within(adversary, 'adversary')];
  const swept = within(sweep, 'sweep').filter(({ name }) => name !== 'set');

  for (const { name, field } of [...fixed, ...swept]) {
    const media = ONLY_ON[name];
    if (media && !media.includes(medium)) {
      yield [field, `This needs the medium ${media.join(' or ')}, and the medium is ${medium}.`];
    }
  }
  for (const { name, field } of swept) {
    if (fixed.some((other) => other.name === name)) yield [field, 'This is also fixed. Keep one.'];
  }
  for (const name of Object.keys(sweep.set ?? {})) {
    if (fields.set?.[name] !== undefined) yield [['set', name], 'This is also swept. Keep one.'];
  }
  if (
    medium === 'room-model' &&
    fields.room === undefined &&
    ((sensing && algorithms) || !sweep.room)
  ) {
    yield [['room'], 'The room model needs this field: a count of devices, or a room file.'];
  }
  if (!algorithms) {
    if (!sensing) yield [[], 'There is nothing to run. Give "algorithms", "sensing" or both.'];
    const idle = Object.keys(fields).find((name) => !FOR_STUDIES.includes(name));
    if (idle) yield [[idle], 'This applies to algorithms only, and the file lists none.'];
    const unused = Object.keys(sweep).find((name) => !STUDY_VARIABLES.includes(name));
    if (unused)
      yield [['sweep', unused], `A study can be swept over ${STUDY_VARIABLES.join(', ')}.`];
    if (seeds.length > 1) yield [['seeds'], 'Studies take one seed, which draws the room.'];
  }
  if (medium === 'ideal' && !graphs) {
    yield [['graphs'], 'The ideal medium needs this field, as in [ring:30].'];
  }
  if (medium !== 'acoustic' && new Set(seeds).size < seeds.length) {
    yield [['seeds'], 'A seed is listed twice. Only the acoustic medium would give a new result.'];
  }
  if (fields.radius && (graphs ?? []).every(isGraphSpec)) {
    yield [['radius'], 'This is for a file of positions, and "graphs" lists no file.'];
  }
  for (const key of ['format', 'columns'] as const) {
    if (fields[key] && (graphs ?? []).every(isGraphSpec)) {
      yield [[key], 'This is for a graph file, and "graphs" lists none.'];
    }
  }
  const open = graphs?.findIndex(takesSize) ?? -1;
  if (open >= 0 && !sweep.size) yield [['graphs', open], 'Give the values of N in sweep.size.'];
  if (open < 0 && sweep.size) {
    yield [['sweep', 'size'], 'No graph has an N for the size, as in clique:N.'];
  }
}
