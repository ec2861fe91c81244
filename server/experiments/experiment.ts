import { createHash } from 'node:crypto';
import { parse } from 'node:path';
import { numberedNames } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { SensingRequest } from '../../shared/protocol/study-request.ts';
import { scriptFor } from '../../shared/room/studies/kinds/script.ts';
import { profiles } from '../../shared/sound/beep/profile.ts';
import {
  ALGORITHM_FILE,
  type LoadedAlgorithm,
  loadAlgorithm,
  requireDistinctNames,
} from '../formats/algorithms/load.ts';
import { SettingsFile } from '../formats/settings/settings-file.ts';
import { MAX_TRIALS } from '../simulator/settings.ts';
import { combinationsOf, countCombinations, product } from './combinations.ts';
import { type Condition, ConditionBuilder, type Environment } from './conditions.ts';
import { readFields } from './fields.ts';
import type { ExperimentMedium, Variables } from './schema.ts';
import { requireParameter } from './sweeping.ts';
import { type PlannedTrial, planTrials } from './trials.ts';

/** More rows than this make no table that a person can read. */
const MAX_CONDITIONS = 2000;

export interface PlannedStudy {
  index: number;
  /** The stem of its files. */
  name: string;
  request: SensingRequest;
  /** The swept values, if there are any. */
  labels?: Variables;
  environment: Environment;
  baseSeed: number;
}

export interface Experiment {
  file: SettingsFile;
  title: string;
  medium: ExperimentMedium;
  algorithms: Algorithm[];
  conditions: Condition[];
  trials: PlannedTrial[];
  studies: PlannedStudy[];
  /** Changes with all that can change a result, the files that the experiment names included. */
  fingerprint: string;
  /** What the readers of its files want the user to know. */
  notes: string[];
}

/** Reads a file and those that it names, and finds its mistakes before anything runs. */
export async function loadExperiment(path: string): Promise<Experiment> {
  const file = await SettingsFile.read(path, 'experiment');
  const fields = readFields(file);
  const { title = parse(path).name, medium, seeds, repeats = 1, sensing = [] } = fields;

  const count = countCombinations(fields);
  if (count > MAX_CONDITIONS) {
    throw file.mistake(
      ['sweep'],
      `This makes ${count} conditions, and ${MAX_CONDITIONS} is the most.`,
    );
  }
  if (count * seeds.length * repeats > MAX_TRIALS) {
    throw file.mistake(['repeats'], `This makes over ${MAX_TRIALS} trials, which is the most.`);
  }
  const chosen: LoadedAlgorithm[] = [];
  for (const [index, choice] of (fields.algorithms ?? []).entries()) {
    await file.at(['algorithms', index], () => {
      chosen.push(loadAlgorithm(ALGORITHM_FILE.test(choice) ? file.beside(choice) : choice));
      requireDistinctNames(chosen);
    });
  }
  for (const [parent, set] of [
    [['set'], fields.set],
    [['sweep', 'set'], fields.sweep?.set],
  ] as const) {
    for (const name of Object.keys(set ?? {})) {
      await file.at([...parent, name], () => requireParameter(chosen, name));
    }
  }

  const builder = new ConditionBuilder(file, fields);
  const conditions: Condition[] = [];
  for (const combination of combinationsOf(fields, chosen)) {
    conditions.push(await builder.build(combination));
  }
  const trials = planTrials(conditions, seeds, repeats);
  const studies: PlannedStudy[] = [];
  // Beside algorithms, the sweep is theirs alone.
  const { set: _, ...lists } = (!fields.algorithms && fields.sweep) || {};
  for (const swept of product<Variables>(lists)) {
    const environment = await builder.environment(swept);
    const labels = Object.keys(swept).length > 0 ? swept : undefined;
    for (const [place, request] of sensing.entries()) {
      const index = studies.length;
      const study = {
        index,
        name: `${index + 1}-${request.study}`,
        request,
        labels,
        environment,
        baseSeed: seeds[0]!,
      };
      await file.at(['sensing', place], () => tryScript(study));
      studies.push(study);
    }
  }
  // Stored journals hold this hash, and it covers the names of the fields.
  const fingerprint = hashOf([
    medium,
    seeds,
    repeats,
    conditions.map((condition) => ({ ...condition, source: condition.source?.hash })),
    studies.map(({ environment: surroundings, ...study }) => ({ ...study, surroundings })),
  ]);
  const notes = [...chosen.flatMap(({ source }) => source?.notes ?? []), ...builder.notes];
  return {
    file,
    title,
    medium,
    algorithms: chosen,
    conditions,
    trials,
    studies,
    fingerprint,
    notes,
  };
}

/** A modelled room's nodes are known beforehand. A live room checks a study when it starts. */
function tryScript({ request, environment: { room, profile } }: PlannedStudy): void {
  if (!room) return;
  scriptFor(request, numberedNames(room.count), {
    profile: profile ?? room.description.profile ?? profiles.audible,
    volume: 1,
  });
}

/** Of the content, whatever the order of its keys. Graphs and sounds go in as bytes. */
function hashOf(content: unknown): string {
  const hashes = new Map<unknown, string>();
  const hash = (value: unknown): string => {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    const known = hashes.get(value);
    if (known) return known;
    const bytes = ArrayBuffer.isView(value)
      ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      : Object.entries(value)
          .flatMap(([key, inner]) => (inner === undefined ? [] : `${key}:${hash(inner)}`))
          .sort()
          .join();
    const digest = createHash('sha256').update(bytes).digest('hex');
    hashes.set(value, digest);
    return digest;
  };
  return hash(content);
}
