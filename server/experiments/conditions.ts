import { existsSync } from 'node:fs';
import { graphForTrial, isGraphSpec } from '../../shared/beeping/graph/generators.ts';
import type { Graph } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { resolveParameters } from '../../shared/beeping/model/parameters.ts';
import { lastEventSlot } from '../../shared/beeping/model/planning.ts';
import { RuleError, type RunRules } from '../../shared/beeping/model/rules.ts';
import { namesIn } from '../../shared/beeping/model/schedule.ts';
import type { InputError } from '../../shared/input-error.ts';
import { nearestCountOf } from '../../shared/room/survey/links/neighbours.ts';
import type { Profile } from '../../shared/sound/beep/profile.ts';
import type { Waveform } from '../../shared/sound/beep/waveform.ts';
import type { Bundle } from '../formats/algorithms/bundle.ts';
import type { ProblemChoice } from '../formats/algorithms/problem.ts';
import { readSound } from '../formats/audio/read.ts';
import { readGraph } from '../formats/graphs/load.ts';
import { loadInputs } from '../formats/settings/input-file.ts';
import { loadProfile } from '../formats/settings/profiles.ts';
import { type LoadedRoom, loadRoom } from '../formats/settings/room-file.ts';
import type { SettingsFile } from '../formats/settings/settings-file.ts';
import { chosenOverlay, devicesOnTime } from '../hall/trial.ts';
import { IDEAL_LIMITS, ROOM_LIMITS } from '../simulator/trial.ts';
import type { Combination } from './combinations.ts';
import { type ExperimentFields, MEDIA, type Variables } from './schema.ts';
import { parametersFor, withSize } from './sweeping.ts';

const DEFAULT_LIVE_SLOTS = 200;

/** What is left out is as the room has it. */
export interface Environment {
  room?: LoadedRoom;
  noise?: Waveform;
  noiseDb?: number;
  profile?: Profile;
  volume?: number;
  reach?: number;
}

/** All that a trial needs but its seed. */
export interface Condition extends Environment {
  /** What tells it from the others: its algorithm, its graph and its swept values. */
  labels: { algorithm: string; graph?: string } & Record<string, unknown>;
  rules: RunRules;
  /** Of an algorithm from a file. */
  source?: Bundle;
  /** It stands in place of the algorithm's own. */
  problem?: ProblemChoice;
  /** A generator stays as text, so that each trial draws its own graph. */
  graph?: string | Graph;
  hold: number;
  /** Offline, the slots in which the streak must begin. Live, the length of the run. */
  slots: number;
  slotMs?: number;
}

/** Reads what combinations name, each file once, and tries their rules. */
export class ConditionBuilder {
  /** What the readers of graph files want the user to know. */
  readonly notes: string[] = [];
  readonly #file: SettingsFile;
  readonly #fields: ExperimentFields;
  readonly #loaded = new Map<string, unknown>();

  constructor(file: SettingsFile, fields: ExperimentFields) {
    this.#file = file;
    this.#fields = fields;
  }

  async build({
    algorithm,
    graph: source,
    swept,
    sweptParameters,
  }: Combination): Promise<Condition> {
    const fields = this.#fields;
    const {
      size,
      room,
      noise,
      noiseDb,
      profile,
      volume,
      reach,
      slotMs = fields.slotMs,
      ...adversary
    } = swept;
    const set = await this.#parameters(algorithm, sweptParameters);
    const rules = {
      ...fields.adversary,
      ...adversary,
      algorithm: algorithm.name,
      set,
      input: await this.#inputs(),
    };
    const environment = await this.environment(swept);
    const { graph, names } = await this.#graph(source, size, environment.room);
    this.#tryRules(algorithm, rules, swept, names);
    const labels = { algorithm: algorithm.name, graph: source, ...swept, ...sweptParameters };
    return {
      labels,
      rules,
      source: algorithm.source,
      graph,
      ...this.#lengths,
      slotMs,
      ...environment,
    };
  }

  async environment(swept: Variables): Promise<Environment> {
    const file = this.#file;
    const { room, noise, noiseDb, profile, volume, reach } = { ...this.#fields, ...swept };
    const load = <Loaded>(name: 'room' | 'noise' | 'profile', read: () => Promise<Loaded>) =>
      this.#once(`${name} ${swept[name]}`, () =>
        file.at(name in swept ? ['sweep', name] : [name], read),
      );
    return {
      room:
        room === undefined
          ? undefined
          : await load('room', () => loadRoom(typeof room === 'number' ? room : file.beside(room))),
      noise:
        noise === undefined ? undefined : await load('noise', () => readSound(file.beside(noise))),
      noiseDb,
      profile:
        profile === undefined ? undefined : await load('profile', () => loadProfile(profile, file)),
      volume,
      reach,
    };
  }

  get #lengths(): { hold: number; slots: number } {
    const { medium, hold, maxSlots, slots } = this.#fields;
    if (medium === 'ideal') {
      return { hold: hold ?? IDEAL_LIMITS.hold, slots: maxSlots ?? IDEAL_LIMITS.maxSlots };
    }
    const lengths = {
      hold: hold ?? ROOM_LIMITS.hold,
      slots: MEDIA[medium].live
        ? (slots ?? DEFAULT_LIVE_SLOTS)
        : (maxSlots ?? ROOM_LIMITS.maxSlots),
    };
    if (!MEDIA[medium].live || lengths.hold <= lengths.slots) return lengths;
    throw this.#file.mistake(
      [slots ? 'slots' : 'hold'],
      `A run of ${lengths.slots} slots is too short for a streak (hold) of ${lengths.hold}.`,
    );
  }

  async #inputs(): Promise<RunRules['input']> {
    const { input } = this.#fields;
    if (typeof input !== 'string') return input;
    const read = () => loadInputs(input, this.#file.beside(input));
    return this.#once('input', () => this.#file.at(['input'], read));
  }

  async #parameters(
    algorithm: Algorithm,
    swept: Record<string, number>,
  ): Promise<Record<string, number>> {
    const set: Record<string, number> = {};
    for (const [key, value] of Object.entries({
      ...parametersFor(algorithm, this.#fields.set ?? {}),
      ...swept,
    })) {
      set[key] = value!;
      const field = key in swept ? ['sweep', 'set', key] : ['set', key];
      await this.#file.at(field, () => resolveParameters(algorithm, set));
    }
    return set;
  }

  /** Only a live room knows the names of its nodes. */
  async #graph(
    source: string | undefined,
    size: number | undefined,
    room: LoadedRoom | undefined,
  ): Promise<{ graph?: string | Graph; names?: readonly string[] }> {
    if (source === undefined) {
      return { names: room && devicesOnTime(room.description).map(String) };
    }
    const { graphs = [], medium, seeds, radius, format, columns } = this.#fields;
    const [seed, path, { live }] = [seeds[0]!, this.#file.beside(source), MEDIA[medium]];
    const spec = size === undefined ? source : withSize(source, size);
    const isFile = existsSync(path);
    if (live && !isFile && /^[a-z]+$/.test(spec)) return { graph: spec };
    return this.#file.at(['graphs', graphs.indexOf(source)], async () => {
      if (!isFile && (live || room) && nearestCountOf(spec)) {
        return { graph: spec, names: room && devicesOnTime(room.description).map(String) };
      }
      const { graph, drawn } = await this.#once(`graph ${spec}`, async () => {
        if (!isFile && isGraphSpec(spec)) return { graph: spec, drawn: graphForTrial(spec, seed) };
        const { graph, notes } = readGraph(path, {
          radius,
          format: typeof format === 'object' ? format[source] : format,
          columns:
            typeof columns === 'object' && !Array.isArray(columns) ? columns[source] : columns,
        });
        this.notes.push(...notes.map((note) => `${source}: ${note}`));
        return { graph, drawn: graph };
      });
      if (room) chosenOverlay(drawn, room.description, seed);
      return { graph, names: live ? undefined : drawn.names };
    });
  }

  /** Only a live room knows its nodes, so for one the schedule's own names stand in. */
  #tryRules(
    algorithm: Algorithm,
    rules: RunRules,
    swept: Variables,
    names: readonly string[] = namesIn(rules),
  ): void {
    const { medium, seeds } = this.#fields;
    const { hold, slots } = this.#lengths;
    let lastSlot: number;
    try {
      lastSlot = lastEventSlot({ rules, algorithm, medium, names, seed: seeds[0]! });
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      const { rule, message } = error;
      if (rule === 'algorithm') throw refusalOfRules(this.#file, error);
      if (rule === 'input') throw this.#file.mistake([rule], message);
      throw this.#file.mistake([rule in swept ? 'sweep' : 'adversary', rule], message);
    }
    if (!MEDIA[medium].live || lastSlot + hold <= slots) return;
    throw this.#file.mistake(
      ['slots'],
      `The last wake, join, crash or change of the graph is in slot ${lastSlot}, so a streak of ${hold} does not fit in ${slots} slots.`,
    );
  }

  async #once<Loaded>(key: string, load: () => Promise<Loaded>): Promise<Loaded> {
    if (!this.#loaded.has(key)) this.#loaded.set(key, await load());
    return this.#loaded.get(key) as Loaded;
  }
}

/** Puts a refusal of the rules at the file's list of algorithms, and in the file's own terms. */
export function refusalOfRules(file: SettingsFile, { message }: InputError): InputError {
  return file.mistake(
    ['algorithms'],
    message.replace('--experiment', 'adversary.experiment: true'),
  );
}
