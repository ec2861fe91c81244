import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { edgesOf } from '../../shared/beeping/graph/graph.ts';
import { algorithmNamed } from '../../shared/beeping/model/catalog.ts';
import type { RunListing, RunView } from '../../shared/beeping/records/run-view.ts';
import { suggest } from '../../shared/files/text/suggest.ts';
import { InputError } from '../../shared/input-error.ts';
import type { RoomView } from '../../shared/protocol/room-view.ts';
import { writeWhole } from '../formats/files/whole-file.ts';
import { readRecording } from '../formats/recordings/read.ts';
import { type Environment, refusalOfRules } from './conditions.ts';
import type { Experiment, PlannedStudy } from './experiment.ts';
import { type Journal, RESULT_FILES } from './journal.ts';
import { type Outcome, outcomeOf, scoreRecording } from './outcome.ts';
import type { RemoteRoom } from './remote-room.ts';
import type { Testbed } from './testbed.ts';
import type { PlannedTrial } from './trials.ts';

const POLL_MS = 100;
/** After a change of profile, each node tests itself again. It begins and ends within these. */
const SELF_TEST_MS = { begins: 1000, ends: 60_000 };
const UNDER_WAY = ['preparing', 'running'];

type RoomSettings = Pick<RoomView, 'profile' | 'volume' | 'reach'>;

/** What a run and a study have in common. */
interface Activity {
  id: string;
  status: string;
  error?: string;
}

/** Runs trials and studies in a live room, one at a time, and leaves its settings as they were. */
export class LiveTestbed implements Testbed {
  readonly #room: RemoteRoom;
  readonly #experiment: Experiment;
  readonly #journal: Journal;
  readonly #signal: AbortSignal;
  readonly #found: RoomSettings;
  #settings: RoomSettings;

  static async open(
    room: RemoteRoom,
    experiment: Experiment,
    journal: Journal,
    signal: AbortSignal,
  ) {
    const { profile, profiles, volume, reach, algorithms, rehearsal } =
      await room.request<RoomView>('GET', '/room');
    if (rehearsal && experiment.medium === 'acoustic') {
      throw new InputError(
        'The room is in a rehearsal, so its sound is simulated. End the rehearsal, or use the medium room-model.',
      );
    }
    for (const [index, { source }] of experiment.algorithms.entries()) {
      if (!source || algorithms?.some(({ hash }) => hash === source.hash)) continue;
      throw experiment.file.mistake(
        ['algorithms', index],
        `The room does not have this file as it is now. Start it with "serve --algorithm ${source.file}".`,
      );
    }
    for (const wish of [
      ...experiment.conditions,
      ...experiment.studies.map((study) => study.environment),
    ]) {
      const name = wish.profile?.name ?? profile;
      if (profiles.includes(name)) continue;
      throw experiment.file.mistake(
        ['profile'],
        `The room has no profile "${name}". Start it with "serve --profile FILE". ${suggest(name, profiles)}`,
      );
    }
    if (journal.lastStarted) await stop(room, journal.lastStarted);
    return new LiveTestbed(room, experiment, journal, signal, { profile, volume, reach });
  }

  private constructor(
    room: RemoteRoom,
    experiment: Experiment,
    journal: Journal,
    signal: AbortSignal,
    found: RoomSettings,
  ) {
    this.#room = room;
    this.#experiment = experiment;
    this.#journal = journal;
    this.#signal = signal;
    this.#found = this.#settings = found;
  }

  async runTrials(...[trials, onOutcomes, onProgress]: Parameters<Testbed['runTrials']>) {
    for (const trial of trials) {
      onOutcomes([{ trial: trial.index, outcome: await this.#runTrial(trial, onProgress) }]);
    }
  }

  async runStudy(
    { request, environment }: PlannedStudy,
    path: string,
    onProgress: (doneSlots: number, slots: number) => void,
  ) {
    await this.#prepare(environment);
    const { id } = await this.#room.request<Activity>('POST', '/sensing', request);
    await this.#follow<Activity & { doneSlots: number; slots: number }>(`/sensing/${id}`, (view) =>
      onProgress(view.doneSlots, view.slots),
    );
    await this.#download(`/sensing/${id}`, path);
  }

  /** If the server has gone, that is the error to report, and not this one. */
  async close() {
    await this.#configure(this.#found).catch(() => {});
  }

  async #runTrial(
    { condition, seed }: PlannedTrial,
    onProgress: (share: number) => void,
  ): Promise<Outcome> {
    const { file, medium, algorithms } = this.#experiment;
    const { rules, graph, hold, slots, slotMs } = condition;
    const algorithm = algorithmNamed(rules.algorithm, algorithms);
    await this.#prepare(condition);
    const listed =
      typeof graph === 'object' ? { names: graph.names, edges: edgesOf(graph) } : graph;
    const { id } = await this.#room
      .request<Activity>('POST', '/runs', { ...rules, medium, seed, slots, slotMs, graph: listed })
      .catch((error) =>
        Promise.reject(error instanceof InputError ? refusalOfRules(file, error) : error),
      );
    const { slot } = await this.#follow<RunView>(`/runs/${id}`, (view) =>
      onProgress(Math.min(view.slot, slots - 1) / slots),
    );
    if (slot < slots) throw new Error(`The host stopped a run after ${slot} of ${slots} slots.`);

    const recording = `${RESULT_FILES.recordings}/${id.replace(/[^\w-]/g, '')}.jsonl`;
    const path = join(this.#journal.folder, recording);
    await this.#download(`/runs/${id}`, path);
    const { trial, digest } = await scoreRecording(readRecording(path), hold, algorithm.problem);
    if (digest.header?.definition?.hash !== algorithm.source?.hash) {
      throw new Error(`The file of ${algorithm.name} was changed during the experiment.`);
    }
    if (!digest.end) throw new Error("A run's recording is cut short. Is the server's disk full?");
    if (digest.header?.model) throw new Error('A rehearsal was started during the experiment.');
    const played = digest.header?.sound?.profile ?? {};
    if (Object.entries(condition.profile ?? {}).some(([key, value]) => played[key] !== value)) {
      throw file.mistake(['profile'], "The room's profile of this name has other values.");
    }
    return { ...outcomeOf(trial), recording };
  }

  /** Refuses while somebody else's run is on, since a new run would end it. */
  async #prepare({ profile, volume, reach }: Environment): Promise<void> {
    this.#signal.throwIfAborted();
    const { runs } = await this.#room.request<{ runs: RunListing[] }>('GET', '/runs');
    if (runs.some(({ status }) => UNDER_WAY.includes(status))) {
      throw new Error('Another run is going on in the room. Stop it on the dashboard first.');
    }
    const before = this.#settings.profile;
    await this.#configure({
      profile: profile?.name ?? this.#found.profile,
      volume: volume ?? this.#found.volume,
      reach: reach ?? this.#found.reach,
    });
    if (this.#experiment.medium !== 'acoustic') return;
    if (this.#settings.profile !== before) await this.#wait(SELF_TEST_MS.begins);
    for (let waitedMs = 0; waitedMs < SELF_TEST_MS.ends; waitedMs += POLL_MS) {
      const { nodes } = await this.#room.request<RoomView>('GET', '/room');
      if (!nodes.some(({ status }) => status === 'testing')) return;
      await this.#wait(POLL_MS);
    }
  }

  async #configure(settings: RoomSettings): Promise<void> {
    if (JSON.stringify(settings) === JSON.stringify(this.#settings)) return;
    await this.#room.request('PATCH', '/room', settings);
    this.#settings = settings;
  }

  /** Waits for a run or a study to finish, and stops it if the wait is broken off. */
  async #follow<View extends Activity>(route: string, onView: (view: View) => void): Promise<View> {
    try {
      this.#journal.add([{ started: route }]);
      for (;;) {
        const view = await this.#room.request<View>('GET', route);
        if (view.status === 'finished') return view;
        if (!UNDER_WAY.includes(view.status)) {
          throw new Error(view.error ?? `The room says that the work was ${view.status}.`);
        }
        onView(view);
        await this.#wait(POLL_MS);
      }
    } catch (error) {
      await stop(this.#room, route);
      throw error;
    }
  }

  async #download(route: string, path: string): Promise<void> {
    const { body } = await this.#room.fetch('GET', `${route}/recording`);
    await mkdir(dirname(path), { recursive: true });
    await writeWhole(path, (part) => pipeline(body!, createWriteStream(part)));
  }

  #wait(ms: number): Promise<void> {
    return setTimeout(ms, undefined, { signal: this.#signal });
  }
}

/** Nothing is left to stop if the server has gone, or is another one. */
async function stop(room: RemoteRoom, route: string): Promise<void> {
  await room.request('POST', `${route}/stop`).catch(() => {});
}
