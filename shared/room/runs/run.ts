import { EventEmitter } from 'eventemitter3';
import { auto } from '../../beeping/algorithms/auto.ts';
import { room as fallback } from '../../beeping/algorithms/room.ts';
import type { RunSetting } from '../../beeping/model/planning.ts';
import { headerFor } from '../../beeping/records/header.ts';
import type { RunRecord } from '../../beeping/records/recording.ts';
import type { HostAction, RunRequest } from '../../beeping/records/run-settings.ts';
import {
  RunDigest,
  type RunListing,
  type RunPhase,
  type RunView,
} from '../../beeping/records/run-view.ts';
import { LIMITS } from '../../limits.ts';
import { oneLine, shortened } from '../../plain-text.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import { Refusal } from '../../refusal.ts';
import type { RoomNode } from '../devices/device.ts';
import { tell } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';
import { isOnLanes } from '../intake/graph-choice.ts';
import { Intake } from '../intake/intake.ts';
import type { Scene } from '../intake/standings.ts';
import { Roster } from '../roster/roster.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { Survey } from '../survey/survey.ts';
import { AcousticScheduler } from './acoustic-scheduler.ts';
import { briefFor } from './brief.ts';
import { expectedPlaces, type LineUp, lineUpBySound, lineUpSimulated } from './line-up.ts';
import type { RunContext, Scheduler } from './scheduler.ts';
import { schedulerFor } from './schedulers.ts';

const MOST_NAMED_FAULTS = 5;
const MOST_QUOTED = 200;

export interface RunEvents {
  /** A line of the recording. A slot's may wait for the reports of a node that is out of touch. */
  record: [RunRecord];
  /** The same records as they happen, for whoever is watching. The latest slot may come twice. */
  news: [RunRecord];
  phase: [RunPhase];
}

/** One run, from its roll call to its end: keeps the nodes briefed and obeys the host. */
export class Run extends EventEmitter<RunEvents> {
  readonly phase: RunPhase;
  readonly digest = new RunDigest();
  readonly bySound: boolean;
  /** Of the last wake, join or crash in its schedule. */
  readonly lastEventSlot: number;
  readonly #lobby: Lobby;
  readonly #survey: Survey;
  readonly #request: RunRequest;
  #setting: RunSetting;
  /** From the end of the roll call on. */
  #roster?: Roster;
  #scheduler?: Scheduler;
  #intake?: Intake;
  #stopping = false;
  #faults = 0;

  /** Throws if the request cannot be met, before anything in the room has changed. */
  constructor(survey: Survey, request: RunRequest) {
    super();
    const { lobby } = survey;
    const { drawSeed, store, model } = lobby.platform;
    const { seed = drawSeed(), medium, graph, slots, slotMs, scenario, ...rules } = request;
    const algorithm = lobby.algorithms.find(rules.algorithm);
    this.bySound = medium === 'acoustic';
    this.#lobby = lobby;
    this.#survey = survey;
    this.#request = request;
    this.#setting = { rules, algorithm, medium, names: [], seed };
    this.lastEventSlot = expectedPlaces(this.#scene).lastEventSlot;
    const late = `A wake, join or crash is due in slot ${this.lastEventSlot}, after the run's ${slots} slots. It does not happen.`;
    this.phase = {
      ...store.newEntry(),
      status: 'preparing',
      algorithm: algorithm.name,
      scenario,
      // Modelled sound is simulated too, and is never stored as anything else.
      medium: model ? 'simulated' : medium,
      model: this.bySound ? model : undefined,
      paused: false,
      slotMs: 0,
      watching: [],
      notes: this.lastEventSlot >= (slots ?? Infinity) ? [late] : undefined,
    };
  }

  get over(): boolean {
    return this.phase.status === 'finished' || this.phase.status === 'interrupted';
  }

  /** It is under way, and will end without being stopped. */
  get endsByItself(): boolean {
    return !this.over && !this.phase.paused && this.#request.slots !== undefined;
  }

  /** Some node waits to be let in, or has been and is yet to play its first slot. */
  awaitsNodeAfter(slot: number): boolean {
    const entering = this.#roster?.players.some(({ plan }) => plan!.firstSlot > slot);
    return Boolean(entering || this.phase.latecomers);
  }

  get nodes(): RoomNode[] {
    return this.#roster?.entries.map(({ node }) => node) ?? [];
  }

  get listing(): RunListing {
    const { nodes, slot } = this.digest;
    const { valid = false } = slot?.verdict ?? {};
    return {
      ...this.phase,
      nodes: nodes.length,
      valid,
      firstStable: this.digest.story.firstStable,
    };
  }

  get view(): RunView {
    return this.digest.view(this.phase, this.#setting.seed);
  }

  get times(): Scheduler['times'] {
    return this.#scheduler?.times;
  }

  /** Resolves when the run is over. A fault ends the run as interrupted, with its cause. */
  async execute(): Promise<void> {
    const preparation = { ...this.#scene, calledOff: () => this.over };
    try {
      const lineUp = this.bySound ? await lineUpBySound(preparation) : lineUpSimulated(preparation);
      if (!lineUp || this.over) return;
      const scheduler = this.#open(lineUp);
      if (this.over) return;
      this.#update({ status: 'running', slotMs: scheduler.slotMs });
      await scheduler.play();
      this.stop();
    } catch (error) {
      this.#fail(error as Error);
    }
  }

  stop(error?: string): void {
    if (this.#stopping) return;
    this.#stopping = true;
    this.#scheduler?.stop();
    if (!this.digest.header) this.#writeHeader();
    this.#roster?.recorder.catchUp({ ending: true });
    const status = error ? 'interrupted' : 'finished';
    this.#write({ type: 'end', status, error });
    this.#update({ status, error, paused: false, held: undefined, latecomers: undefined });
    this.#briefAll();
    for (const device of this.#lobby.devices) if (device.guest) this.#lobby.remove(device);
  }

  act(action: HostAction): void {
    const [scheduler, roster] = [this.#scheduler, this.#roster];
    if (!scheduler || !roster || this.over) {
      throw new Refusal(409, `The run is ${this.phase.status}. Only a running one takes actions.`);
    }
    if ('node' in action) {
      const entry = this.#entryNamed(action.node, roster);
      if (action.action === 'moved') bySound(scheduler).markMoved(entry);
      else if (action.action === 'input') roster.setInput(entry, action.input);
      else roster.act(action.action, entry);
      this.brief(entry.node);
    } else if (action.action === 'pace') {
      scheduler.pace(action.slotMs);
    } else if (action.action === 'roll-call') {
      bySound(scheduler).calls.callRoll();
    } else if (action.action === 'let-in') {
      bySound(scheduler).invite();
    } else {
      scheduler.allow({ pause: 0, step: 1, resume: Infinity }[action.action]);
      this.phase.paused = action.action !== 'resume';
    }
    roster.recorder.add({ type: 'action', slot: roster.openSlot, action });
    this.#update({ slotMs: scheduler.slotMs });
  }

  nodeChanged(node: RoomNode): void {
    const entry = this.#entryOf(node);
    if (!entry) return;
    entry.vacated = !this.#lobby.has(node.device);
    const silentByItself = entry.outdated || (this.bySound && node.device.withoutAudio);
    if (entry.vacated || silentByItself) this.#roster!.end(entry);
    if (silentByItself) this.#scheduler?.confirmed?.(entry, Infinity);
    if (entry.vacated) this.#scheduler?.nodeLeft?.();
  }

  confirmed(node: RoomNode, { runId, revision }: NodeMessage<'briefed'>): void {
    const entry = this.#entryOf(node, runId);
    if (entry) this.#scheduler?.confirmed?.(entry, revision);
  }

  reported(node: RoomNode, message: NodeMessage<'reports'>): void {
    const entry = this.#entryOf(node, message.runId);
    if (!entry?.plan || message.life !== entry.life) return;
    if (this.#scheduler?.isOnTime?.(message) === false) return;
    this.#roster!.recorder.accept(entry, message.reports);
    this.#scheduler?.reported(entry, message);
  }

  /**
   * A page may say what it likes, so it only drops out. The run ends if the fault is surely the
   * algorithm's: on a bot, or on the last node that was left.
   */
  algorithmFailed(node: RoomNode, { runId, message }: NodeMessage<'algorithmFault'>): void {
    const entry = this.#entryOf(node, runId);
    if (!entry || entry.broken) return;
    entry.broken = true;
    const { entries } = this.#roster!;
    if (node.device.bot || entries.every(({ broken, vacated }) => broken || vacated)) {
      this.stop(oneLine(message));
      return;
    }
    this.#roster!.end(entry);
    const said = `${node.name} has dropped out. Its page says: "${shortened(oneLine(message), MOST_QUOTED)}"`;
    this.#note([++this.#faults > MOST_NAMED_FAULTS ? 'More nodes have dropped out.' : said]);
  }

  brief(node: RoomNode): void {
    const run = {
      id: this.phase.id,
      over: this.over,
      request: this.#request,
      algorithm: this.#setting.algorithm,
      roster: this.#roster,
      scheduler: this.#scheduler,
      leftOut: this.#intake?.reasonFor(node),
    };
    tell(node, 'run', briefFor(node, run));
  }

  get #scene(): Scene {
    const settings = { ...this.#lobby.settings };
    return { survey: this.#survey, request: this.#request, setting: this.#setting, settings };
  }

  #open(lineUp: LineUp): Scheduler {
    const { clock } = this.#lobby;
    const isHalfDuplex = (node: RoomNode) =>
      this.bySound && this.#survey.of(node.device)?.duplex === false;
    const roster = new Roster(lineUp.setting, clock, isHalfDuplex);
    const context: RunContext = {
      clock,
      roster,
      endSlot: this.#request.slots ?? LIMITS.runSlots,
      intake: () => this.#intake!,
      brief: (node) => this.brief(node),
      update: (changes) => {
        if (!this.#intake || this.over) return;
        const { watching } = changes;
        if (watching && watching.length + this.phase.watching!.length > 0) {
          roster.recorder.add({ type: 'watching', slot: roster.openSlot, watching });
        }
        this.#update(changes);
      },
      fail: (error) => this.#fail(error),
    };
    const scheduler = schedulerFor(this.#request, lineUp, this.#survey, context);
    this.#setting = lineUp.setting;
    this.#roster = roster;
    this.#scheduler = scheduler;
    this.#intake = new Intake({ ...this.#scene, roster }, scheduler, context);
    roster.on('ended', ({ node }) => this.brief(node));
    roster.on('notes', (notes) => this.#note(notes));
    roster.recorder.on('news', (record) => this.#show(record));
    roster.recorder.on('record', (record) => this.over || this.emit('record', record));
    roster.recorder.on('fault', (message) => this.stop(message));

    this.#writeHeader();
    this.#note(lineUp.notes);
    roster.start(lineUp.nodes);
    scheduler.begin();
    this.#intake.begin();
    return scheduler;
  }

  #writeHeader(): void {
    const { id, startedAt, scenario, medium, model } = this.phase;
    const { sound, settings, platform } = this.#lobby;
    const { seed, rules } = this.#setting;
    // A run that is stopped in its roll call has not chosen, and its recording must name one that exists.
    const algorithm = this.#setting.algorithm === auto ? fallback : this.#setting.algorithm;
    this.phase.algorithm = algorithm.name;
    const overlay = isOnLanes(this.#request, { ...this.#setting, algorithm });
    this.#write(
      headerFor(algorithm, {
        product: platform.product,
        id,
        startedAt,
        medium,
        model,
        seed,
        rules: { ...rules, algorithm: algorithm.name },
        scenario,
        slotMs: this.#scheduler?.slotMs ?? 0,
        slots: this.#request.slots,
        sound: this.bySound ? { ...sound, reach: settings.reach, overlay } : undefined,
      }),
    );
  }

  /** Undefined once the run is over, and for a message about another run. */
  #entryOf(node: RoomNode, runId = this.phase.id): RosterEntry | undefined {
    return this.over || runId !== this.phase.id ? undefined : this.#roster?.entryOf(node);
  }

  /** By its node's own name, or else by that of its place in the graph. */
  #entryNamed(name: string, roster: Roster): RosterEntry {
    const named = this.#lobby.nodes.find((node) => node.name === name);
    const placed = roster.entries[roster.setting.graphNames?.indexOf(name) ?? -1];
    const entry = roster.entryOf(named ?? placed?.node ?? this.#lobby.find(name));
    if (!entry) throw new Refusal(409, `"${name}" is not in this run.`);
    return entry;
  }

  #briefAll(): void {
    for (const node of this.#lobby.nodes) this.brief(node);
  }

  #fail({ message }: Error): void {
    this.stop(`The run could not go on: ${message}`);
  }

  #write(record: RunRecord): void {
    this.emit('record', record);
    this.#show(record);
  }

  #show(record: RunRecord): void {
    if (this.digest.end) return;
    this.digest.add(record);
    this.emit('news', record);
  }

  #note(notes: readonly string[]): void {
    if (notes.length === 0) return;
    this.#update({ notes: [...new Set([...(this.phase.notes ?? []), ...notes])] });
  }

  #update(changes: Partial<RunPhase>): void {
    Object.assign(this.phase, changes);
    this.emit('phase', this.phase);
  }
}

function bySound(scheduler: Scheduler): AcousticScheduler {
  if (scheduler instanceof AcousticScheduler) return scheduler;
  throw new Refusal(409, 'Only a run by sound has a roll call.');
}
