import { existsSync } from 'node:fs';
import type { Profile } from '../../shared/acoustics/profile.ts';
import { resolveParameters } from '../../shared/algorithms/parameters.ts';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import { nearestCountOf } from '../../shared/calibration/neighbours.ts';
import { isGraphSpec } from '../../shared/graph/generators.ts';
import type { Graph } from '../../shared/graph/graph.ts';
import { numberedNames } from '../../shared/graph/graph.ts';
import { InputError } from '../../shared/input-error.ts';
import { randomStream } from '../../shared/random.ts';
import { planNodes, type RunRules } from '../../shared/simulation/adversary.ts';
import { chosenOverlay, ROOM_DEFAULTS } from '../../shared/simulation/room-model/rehearsal.ts';
import { eventSlots, wakeSlots } from '../../shared/simulation/schedule.ts';
import { graphForTrial } from '../../shared/simulation/simulate.ts';
import { DEFAULT_HOLD, DEFAULT_MAX_SLOTS } from '../../shared/simulation/trial.ts';
import { loadGraph } from '../graph-files/load.ts';
import type { Field } from '../settings-files/mistakes.ts';
import { loadProfile } from '../settings-files/profiles.ts';
import { type LoadedRoom, loadRoom } from '../settings-files/room-file.ts';
import type { SettingsFile } from '../settings-files/settings-file.ts';
import { parametersFor, withSize } from '../simulation/sweeping.ts';
import type { Combination } from './combinations.ts';
import { type ExperimentFields, MEDIA, type Variables } from './schema.ts';

const DEFAULT_LIVE_SLOTS = 200;

/** What is left out is as the room has it. */
export interface Surroundings {
  room?: LoadedRoom;
  profile?: Profile;
  volume?: number;
  reach?: number;
}

/** All that a trial needs but its seed. */
export interface Condition extends Surroundings {
  /** What tells it from the others: its algorithm, its graph and its swept values. */
  labels: { algorithm: string; graph?: string } & Record<string, unknown>;
  rules: RunRules;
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
    const { size, room, profile, volume, reach, slotMs = fields.slotMs, ...adversary } = swept;
    const set = await this.#parameters(algorithm, sweptParameters);
    const rules = { ...fields.adversary, ...adversary, algorithm, set };
    const surroundings = await this.surroundings(swept);
    const { graph, names } = await this.#graph(source, size, surroundings.room);
    if (names) await this.#tryRules(rules, names, swept);
    const labels = { algorithm, graph: source, ...swept, ...sweptParameters };
    return { labels, rules, graph, ...this.#lengths, slotMs, ...surroundings };
  }

  async surroundings(swept: Variables): Promise<Surroundings> {
    const file = this.#file;
    const { room, profile, volume, reach } = { ...this.#fields, ...swept };
    const load = <Loaded>(name: 'room' | 'profile', read: () => Promise<Loaded>) =>
      this.#once(`${name} ${swept[name]}`, () =>
        file.at(name in swept ? ['sweep', name] : [name], read),
      );
    return {
      room:
        room === undefined
          ? undefined
          : await load('room', () => loadRoom(typeof room === 'number' ? room : file.beside(room))),
      profile:
        profile === undefined ? undefined : await load('profile', () => loadProfile(profile, file)),
      volume,
      reach,
    };
  }

  get #lengths(): { hold: number; slots: number } {
    const { medium, hold, maxSlots, slots } = this.#fields;
    if (medium === 'ideal') {
      return { hold: hold ?? DEFAULT_HOLD, slots: maxSlots ?? DEFAULT_MAX_SLOTS };
    }
    const lengths = {
      hold: hold ?? ROOM_DEFAULTS.hold,
      slots: MEDIA[medium].live
        ? (slots ?? DEFAULT_LIVE_SLOTS)
        : (maxSlots ?? ROOM_DEFAULTS.maxSlots),
    };
    if (!MEDIA[medium].live || lengths.hold <= lengths.slots) return lengths;
    throw this.#file.mistake(
      [slots ? 'slots' : 'hold'],
      `A run of ${lengths.slots} slots is too short for a streak (hold) of ${lengths.hold}.`,
    );
  }

  async #parameters(name: string, swept: Record<string, number>): Promise<Record<string, number>> {
    const algorithm = findAlgorithm(name);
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
      return { names: room && numberedNames(room.count) };
    }
    const { graphs = [], medium, seeds, radius } = this.#fields;
    const [seed, path, { live }] = [seeds[0]!, this.#file.beside(source), MEDIA[medium]];
    const spec = size === undefined ? source : withSize(source, size);
    const isFile = existsSync(path);
    if (live && !isFile && /^[a-z]+$/.test(spec)) return { graph: spec };
    return this.#file.at(['graphs', graphs.indexOf(source)], async () => {
      if (!isFile && (live || room) && nearestCountOf(spec)) {
        return { graph: spec, names: room && numberedNames(room.count) };
      }
      const { graph, drawn } = await this.#once(`graph ${spec}`, async () => {
        if (!isFile && isGraphSpec(spec)) return { graph: spec, drawn: graphForTrial(spec, seed) };
        const { graph, notes } = await loadGraph(path, { seed, radius });
        this.notes.push(...notes.map((note) => `${source}: ${note}`));
        return { graph, drawn: graph };
      });
      if (room) chosenOverlay(drawn, room.count, seed);
      return { graph, names: live ? undefined : drawn.names };
    });
  }

  async #tryRules(rules: RunRules, names: readonly string[], swept: Variables): Promise<void> {
    const { wake = 'together', crash, join } = rules;
    const random = randomStream(0, 'try');
    const at = (name: string): Field => [name in swept ? 'sweep' : 'adversary', name];
    await this.#file.at(at('wake'), () => {
      if (wakeSlots(wake, names, random).some((slot) => slot !== null)) return;
      throw new InputError('Only a live room has a host to wake the nodes.');
    });
    await this.#file.at(at('crash'), () => eventSlots(crash, names, random, 'crash'));
    await this.#file.at(at('join'), () => eventSlots(join, names, random, 'join'));
    await blamingAlgorithm(this.#file, () => planNodes(rules, names, this.#fields.seeds[0]!));
  }

  async #once<Loaded>(key: string, load: () => Promise<Loaded>): Promise<Loaded> {
    if (!this.#loaded.has(key)) this.#loaded.set(key, await load());
    return this.#loaded.get(key) as Loaded;
  }
}

/** Puts a refusal of the rules at the file's list of algorithms, and in the file's own terms. */
export async function blamingAlgorithm<Result>(
  file: SettingsFile,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw file.mistake(
      ['algorithms'],
      error.message.replace('--experiment', 'adversary.experiment: true'),
    );
  }
}
