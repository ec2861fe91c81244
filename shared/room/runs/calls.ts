import { waitUntil } from '../../clock/clock.ts';
import { endOf } from '../../clock/timetable.ts';
import type { Device } from '../devices/device.ts';
import type { Errand, Obstacle, Step } from '../intake/next-step.ts';
import type { CallFacts, Calling, PaceFacts } from '../intake/stage.ts';
import { MOST_TRIES } from '../intake/status.ts';
import type { Survey } from '../survey/survey.ts';
import { LinkWatch } from './link-watch.ts';
import type { Pacer } from './pacer.ts';
import { nextEndOfBeepsMs, nextQuietMs } from './quiet-times.ts';
import type { RunContext } from './scheduler.ts';
import type { Tuning } from './tuning.ts';

/** A device's calls since it last entered, or opened its audio anew. */
interface History {
  epoch?: string;
  calls: number;
  lastMs: number;
  errand?: Errand;
}

interface Parts {
  survey: Survey;
  tuning: Tuning;
  pacer: Pacer;
  /** A new seat, or a link that has failed, gives new links. */
  relinks: boolean;
  /** Fits the sound to all who play or wait, while no slot is played. */
  widen(): void;
  onActivity(): void;
}

/** Measures devices during a run by sound: between its beeps, or while it stands still. */
export class Calls implements Calling {
  readonly linkWatch: LinkWatch;
  readonly #context: RunContext;
  readonly #parts: Parts;
  readonly #histories = new WeakMap<Device, History>();
  #activity: PaceFacts['activity'] = 'playing';
  #called: readonly Device[] = [];
  #finishedCalls = 0;
  #heldAtMs = -Infinity;
  #stopped = false;

  constructor(context: RunContext, parts: Parts) {
    const { roster } = context;
    this.#context = context;
    this.#parts = parts;
    this.linkWatch = new LinkWatch(parts.tuning);
    roster.recorder.on('news', (record) => {
      if (parts.relinks && record.type === 'slot') this.linkWatch.noteSlot(record);
    });
    roster.on('ended', ({ index }) => this.linkWatch.forget(index));
  }

  get facts(): PaceFacts {
    const { pacer, tuning } = this.#parts;
    return {
      beepTooShort: tuning.beepTooShort,
      activity: this.#activity,
      paused: pacer.paused,
      changingPace: !pacer.hasSteadySlots,
      sinceHoldMs: this.#context.clock.nowMs() - this.#heldAtMs,
    };
  }

  get version(): string {
    const { survey, relinks } = this.#parts;
    return [
      this.#finishedCalls,
      this.#heldAtMs,
      relinks && survey.seating.version,
      this.linkWatch.failed,
    ].join();
  }

  factsOf(device: Device): CallFacts {
    const { calls, lastMs, errand } = this.#historyOf(device);
    return {
      beingCalled: this.#activity !== 'playing' && this.#called.includes(device),
      calls,
      waitedMs: this.#context.clock.nowMs() - lastMs,
      errand: errand ?? (this.#hasLinkInDoubt(device) ? 'in-doubt' : undefined),
    };
  }

  obstacleTo(device: Device, index: number): Obstacle | undefined {
    const { tuning, pacer } = this.#parts;
    const isNew = this.#context.roster.entriesOf([device]).length === 0;
    if (!tuning.hasLane(index) || (isNew && tuning.beepTooShort)) return 'sound-too-narrow';
    return tuning.slotMsOf(device) > pacer.nextSlotMs ? 'slot-too-short' : undefined;
  }

  perform({ do: what, devices }: Step): void {
    const { fail } = this.#context;
    if (what === 'call') this.#callBriefly(devices).catch(fail);
    else if (what === 'call-roll') this.callRoll(devices);
    else this.#hold().catch(fail);
  }

  /** Holds the run for a roll call of everybody, for the sake of these. */
  callRoll(devices: readonly Device[] = []): void {
    if (this.#activity === 'held' || this.#activity === 'resuming') return;
    const { survey } = this.#parts;
    this.#called = devices;
    this.#hold(async () => {
      if (survey.lobby.soundDevices.length > 0) await survey.call();
      this.#noteCalled(devices, new Set(survey.measured));
    }).catch(this.#context.fail);
  }

  /** The device has entered, or the host has an errand for it. Its earlier calls no longer count. */
  startAfresh(device: Device, errand?: Errand): void {
    this.#histories.set(device, {
      epoch: device.epoch,
      calls: 0,
      lastMs: this.#context.clock.nowMs(),
      errand,
    });
  }

  stop(): void {
    this.#stopped = true;
    this.#parts.survey.callOffShortCall();
  }

  #historyOf(device: Device): History {
    const history = this.#histories.get(device);
    if (!history || history.epoch !== device.epoch) this.startAfresh(device, history?.errand);
    return this.#histories.get(device)!;
  }

  #hasLinkInDoubt({ nodes }: Device): boolean {
    const entries = nodes.flatMap((node) => this.#context.roster.entryOf(node) ?? []);
    return entries.some(({ index }) => this.linkWatch.isInDoubt(index));
  }

  #become(activity: PaceFacts['activity']): void {
    this.#activity = activity;
    this.#parts.onActivity();
  }

  async #callBriefly(devices: readonly Device[]): Promise<void> {
    const { roster } = this.#context;
    const { survey, tuning, pacer } = this.#parts;
    const plays = (device: Device) => roster.entriesOf([device]).some(({ plan }) => plan);
    const hasFailed = (device: Device) =>
      this.#historyOf(device).calls > 0 || survey.troubleOf(device) || this.#hasLinkInDoubt(device);
    this.#called = devices;
    this.#become('calling');
    const measured = await survey.callBriefly({
      newcomers: devices,
      checking: devices.filter((device) => roster.senderDetection && !plays(device)),
      onLastTry: devices.filter(hasFailed),
      nextQuietMs: (fromMs) => nextQuietMs(pacer.keeper.timetable, tuning.plan, fromMs),
      nextEndOfBeepsMs: (fromMs) => nextEndOfBeepsMs(pacer.keeper.timetable, tuning.plan, fromMs),
    });
    // The host may have called the roll meanwhile.
    if (this.#activity === 'calling') this.#become('playing');
    if (measured) this.#noteCalled(devices, measured);
  }

  #noteCalled(devices: readonly Device[], measured: ReadonlySet<Device>): void {
    const { clock, roster } = this.#context;
    this.#finishedCalls++;
    for (const device of devices) {
      const history = this.#historyOf(device);
      history.calls++;
      history.lastMs = clock.nowMs();
      // An invitation holds until the device has entered.
      const isDone = measured.has(device) || history.calls >= MOST_TRIES;
      if (isDone && history.errand !== 'invited') history.errand = undefined;
    }
    for (const { index } of roster.entriesOf([...measured])) this.linkWatch.forget(index);
  }

  /** No slots are played during a hold, so no algorithm hears the sounds that are made `meanwhile`. */
  async #hold(meanwhile?: () => Promise<void>): Promise<void> {
    const { clock, roster, endSlot } = this.#context;
    const { pacer, widen } = this.#parts;
    this.#become('held');
    pacer.holding = true;
    pacer.impose();
    const lastSlot = endOf(pacer.keeper.timetable).slot;
    await waitUntil(clock, () => this.#stopped || roster.openSlot >= lastSlot);
    if (this.#stopped || lastSlot >= endSlot) return;
    await meanwhile?.();
    if (this.#stopped) return;
    this.#heldAtMs = clock.nowMs();
    this.#become('resuming');
    widen();
    pacer.holding = false;
    await waitUntil(clock, () => this.#stopped || pacer.settled);
    this.#become('playing');
  }
}
