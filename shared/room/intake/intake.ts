import type { RunPhase } from '../../beeping/records/run-view.ts';
import { LEFT_OUT, type LeftOut } from '../../protocol/left-out.ts';
import { type Device, nodesOf, type RoomNode } from '../devices/device.ts';
import type { Roster } from '../roster/roster.ts';
import { relinks } from './graph-choice.ts';
import { nextStep, type Standing, type Step } from './next-step.ts';
import type { PaceFacts, Stage } from './stage.ts';
import { placeAt, placeOf, type Scene, standingsIn } from './standings.ts';

/** A run counts as having been stable once the audience has seen so many such slots. */
const STABLE_SLOTS = 2;
/** A first election that takes more slots than this may never end. */
const LONGEST_ELECTION_SLOTS = 40;

const UNDISTURBED: PaceFacts = {
  activity: 'playing',
  paused: false,
  changingPace: false,
  beepTooShort: false,
  sinceHoldMs: Infinity,
};

interface Listener {
  /** The node's reason for watching has changed. */
  brief(node: RoomNode): void;
  update(changes: Pick<RunPhase, 'watching' | 'latecomers'>): void;
}

/** Lets devices into a run and out of it, on either medium. It logs each status and each step. */
export class Intake {
  readonly #scene: Scene & { roster: Roster };
  readonly #stage: Stage;
  readonly #listener: Listener;
  readonly #logged = new WeakMap<Device, string>();
  #reasons = new Map<RoomNode, LeftOut>();
  #stableSlots = 0;
  #hasBeenStable = false;
  /** What the present links were drawn from. */
  #drawnFrom = '';

  constructor(scene: Scene & { roster: Roster }, stage: Stage, listener: Listener) {
    this.#scene = { ...scene, calls: stage.calls };
    this.#stage = stage;
    this.#listener = listener;
    scene.roster.recorder.on('news', (record) => {
      if (record.type !== 'slot') return;
      const { stableAtSlot } = record.verdict;
      this.#stableSlots = stableAtSlot === null ? 0 : record.slot - stableAtSlot + 1;
      this.#hasBeenStable ||= this.#stableSlots >= STABLE_SLOTS;
    });
  }

  /** Call it once the first links are drawn. */
  begin(): void {
    this.#drawnFrom = this.#basisOfLinks;
    this.review();
    this.#showWatching();
  }

  reasonFor(node: RoomNode): LeftOut | undefined {
    return this.#reasons.get(node);
  }

  /** Takes the next step, if there is one. Call it often. */
  step(): Standing[] {
    const standings = standingsIn(this.#scene);
    const step = nextStep(standings, {
      ...(this.#stage.calls?.facts ?? UNDISTURBED),
      stableSlots: this.#stableSlots,
      hasBeenStable: this.#hasBeenStable,
      linksOutdated: this.#drawnFrom !== this.#basisOfLinks,
    });
    if (!step) return this.review(standings);
    this.#log(standings);
    this.#scene.survey.log.add(step.do, step.devices, step.why);
    this.#take(step);
    // The links of those who were dropped go with them.
    return step.do === 'drop' ? this.step() : this.review();
  }

  /** Tells the phones and the host who watches, and why. */
  review(standings = standingsIn(this.#scene)): Standing[] {
    this.#log(standings);
    const before = this.#reasons;
    const reasons = new Map(standings.flatMap((standing) => this.#reasonsIn(standing)));
    this.#reasons = reasons;
    const changed = [...reasons.keys()].filter((node) => before.get(node) !== reasons.get(node));
    for (const node of changed) this.#listener.brief(node);
    if (changed.length > 0 || reasons.size !== before.size) this.#showWatching();
    return standings;
  }

  #reasonsIn({ device, status }: Standing): [RoomNode, LeftOut][] {
    if (device.bot) return [];
    return device.nodes.flatMap((node): [RoomNode, LeftOut][] => {
      const place = placeOf(node, this.#scene);
      if (place === 'playing') return [];
      if (place !== 'open') return [[node, place]];
      return [[node, status.is === 'left-out' ? status.reason : 'late']];
    });
  }

  #showWatching(): void {
    const watching = [...this.#reasons].map(([{ name }, code]) => ({
      name,
      reason: LEFT_OUT[code].host,
      code,
    }));
    const latecomers = watching.filter(({ code }) => code === 'late').length;
    this.#listener.update({ watching, latecomers });
  }

  #log(standings: readonly Standing[]): void {
    for (const { device, status } of standings) {
      const why = status.is === 'left-out' ? status.reason : undefined;
      if (device.bot || this.#logged.get(device) === (why ?? status.is)) continue;
      this.#logged.set(device, why ?? status.is);
      this.#scene.survey.log.add(status.is, [device], why);
    }
  }

  #take(step: Step): void {
    const { roster } = this.#scene;
    if (step.do === 'let-in' || step.do === 'relink') this.#letIn(step.devices);
    else if (step.do !== 'drop') this.#stage.calls!.perform(step);
    else for (const entry of roster.entriesOf(step.devices)) roster.end(entry);
  }

  /** As many as there is room for. The links are drawn anew, even if that is none. */
  #letIn(devices: readonly Device[]): void {
    const scene = this.#scene;
    const { roster, calls } = scene;
    const waiting = nodesOf(devices).filter((node) => placeOf(node, scene) === 'open');
    const fitting = [...roster.indicesFor(waiting)].filter(
      ([{ device }, index]) =>
        placeAt(index, scene) === 'open' && !calls?.obstacleTo(device, index),
    );
    const fromSlot = this.#stage.firstChangeableSlot;
    const entered = roster.enrol(
      fitting.map(([node]) => node),
      fromSlot,
    );
    this.#stage.relink(entered, fromSlot, this.#isElecting);
    this.#drawnFrom = this.#basisOfLinks;
  }

  /** A new link may join two members, who then compete again. In a large hall that would go on and on. */
  get #isElecting(): boolean {
    return !this.#hasBeenStable && this.#scene.roster.openSlot <= LONGEST_ELECTION_SLOTS;
  }

  get #basisOfLinks(): string {
    const { request, roster, calls } = this.#scene;
    const absent = relinks(request, roster) ? roster.entries.filter(({ present }) => !present) : [];
    const awaitsReplacements = absent.length > 0 && this.#isElecting;
    return [calls?.version, awaitsReplacements, ...absent.map(({ index }) => index)].join();
  }
}
