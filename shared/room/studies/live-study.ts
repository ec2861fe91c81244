import { sleep } from '../../clock/clock.ts';
import { later, type ServerTimeMs } from '../../clock/time.ts';
import { lastOf } from '../../lists.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { Reading } from '../../protocol/reading.ts';
import type { SensingView } from '../../protocol/sensing-view.ts';
import { soundingTask } from '../../protocol/sounding-task.ts';
import {
  type Sensing,
  type Sounding,
  type SoundingRecord,
  slotsIn,
} from '../../protocol/study-record.ts';
import type { SensingRequest } from '../../protocol/study-request.ts';
import { Refusal } from '../../refusal.ts';
import type { Device } from '../devices/device.ts';
import type { Survey } from '../survey/survey.ts';
import { durationS, NOTICE_MS } from './kinds/script.ts';
import { SensingLog } from './log.ts';

const ANSWER_WITHIN_MS = 5000;
const TICK_MS = 20;
/** With a window further off than this, levels read low. */
const LATENCY_MOVED_MS = 12;

/** Each sounding starts from the roll call's latencies, so such a node would start off wrong. */
function latencyMoved(answer: SoundingRecord['answers'][number]): boolean {
  const trackedMs = lastOf(answer?.readings ?? [])?.roundTripMs;
  if (!answer || trackedMs === undefined) return false;
  return Math.abs(trackedMs - answer.outputMs - answer.inputMs) > LATENCY_MOVED_MS;
}

/** Of a study that is not under way. Without an end on record, the server died during it. */
export function viewOf(id: string, { header, soundings, end }: Sensing): SensingView {
  return {
    id,
    study: header.request.study,
    startedAt: header.startedAt,
    status: end?.status ?? 'interrupted',
    error: end?.error,
    doneSlots: slotsIn(soundings),
    slots: header.slots,
    remainingS: 0,
  };
}

/** One study, on the nodes that are ready when it starts. */
export class LiveStudy {
  readonly id: string;
  readonly #survey: Survey;
  readonly #devices: Device[];
  readonly #log: SensingLog;
  /** How far the sounding under way has got, by the clock. */
  #playedSlots = 0;

  constructor(survey: Survey, request: SensingRequest, volume?: number) {
    const { platform, sound } = survey.lobby;
    const { id, startedAt } = platform.store.newEntry();
    this.id = id;
    this.#survey = survey;
    // By name, so that a seed gives the same script in whatever order the nodes joined.
    this.#devices = survey.lobby.devices
      .filter((device) => device.readiness === 'ready')
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    if (this.#devices.length === 0) {
      throw new Refusal(409, 'No node is ready for sound. Have phones join first.');
    }
    const nodes = this.#devices.map(({ name, said }) => ({ name, browser: said?.browser }));
    this.#log = new SensingLog({
      product: platform.product,
      startedAt,
      medium: platform.model ? 'simulated' : 'acoustic',
      request,
      profile: sound.profile,
      volume: volume ?? sound.volume,
      nodes,
    });
  }

  get sensing(): Sensing {
    return this.#log.sensing;
  }

  get view(): SensingView {
    const view = viewOf(this.id, this.sensing);
    if (this.sensing.end) return view;
    const left = this.#log.script.slice(this.sensing.soundings.length);
    const playedS = Math.floor((this.#playedSlots * (left[0]?.slotMs ?? 0)) / 1000);
    return {
      ...view,
      status: 'running',
      doneSlots: view.doneSlots + this.#playedSlots,
      remainingS: durationS(left) - playedS,
    };
  }

  /** Resolves when the study is over. A fault ends it as interrupted, with its cause. */
  async execute(): Promise<void> {
    const log = this.#log;
    log.begin(
      this.#survey.lobby.platform.store.studyWriter(this.id, (cause) => {
        this.end('interrupted', `${cause}. Download the results before the next study.`);
      }),
    );
    try {
      for (let next = log.next; next; next = log.next) {
        if (await this.#attempt(next.sounding, next.seed)) continue;
        // With no answer at all the network is at fault, and is given one more chance.
        await this.#survey.lobby.awaitReturn(this.#devices);
        if (await this.#attempt(next.sounding, next.seed)) continue;
        throw new Error('None of its nodes answered.');
      }
      this.end('finished');
    } catch (error) {
      this.end('interrupted', `The study could not go on. ${(error as Error).message}`);
    }
  }

  end(...outcome: Parameters<SensingLog['end']>): void {
    if (this.sensing.end) return;
    this.#log.end(...outcome);
    for (const { link } of this.#devices) link?.send('sounding', null);
    this.#survey.lobby.emit('change');
  }

  /** False if the sounding is still to be played. */
  async #attempt(sounding: Sounding, seed: string): Promise<boolean> {
    if (this.sensing.end) return true;
    if (!this.#devices.some((device) => device.readiness === 'ready')) return false;
    await this.#calibrateFor(sounding);
    return this.sensing.end !== undefined || this.#play(sounding, seed);
  }

  async #calibrateFor({ measure }: Sounding): Promise<void> {
    const last = lastOf(this.sensing.soundings);
    if (!last || last.answers.some(latencyMoved)) await this.#survey.call();
    // Timing errors are measured against one roll call, since a second would hide their drift.
    else if (measure !== 'arrival') await this.#survey.ensure();
  }

  #isPresent(device: Device): boolean {
    return device.readiness === 'ready' && this.#survey.knows(device);
  }

  async #play(sounding: Sounding, seed: string): Promise<boolean> {
    const startMs = later(this.#survey.lobby.clock.nowMs(), NOTICE_MS);
    const timings = this.#devices.map((device, index) => {
      if (!this.#isPresent(device)) return undefined;
      const timing = this.#survey.of(device)!;
      device.link?.send('sounding', soundingTask(sounding, index, timing, startMs, seed));
      return timing;
    });
    const called = this.#devices.filter((_, index) => timings[index]);
    const answers = await this.#collect(called, sounding, startMs);
    if (!called.some((device) => answers.has(device))) return false;
    this.#log.add(
      startMs,
      this.#devices.map((device, index) => {
        const [timing, readings] = [timings[index], answers.get(device)];
        if (!timing || !readings) return null;
        return { outputMs: timing.outputMs, inputMs: timing.inputMs, readings };
      }),
    );
    return true;
  }

  /** Waits until each node has answered, has gone, or is overdue. */
  async #collect(called: Device[], { senders, slotMs }: Sounding, startMs: ServerTimeMs) {
    const { lobby } = this.#survey;
    const slots = senders.length;
    const answers = new Map<Device, Reading[]>();
    const take = (device: Device, answer: NodeMessage<'sounding'>) => {
      if (answer.startMs === startMs && answer.readings.length === slots) {
        answers.set(device, answer.readings);
      }
    };
    // A node that has only gone quiet may still be beeping, so the next sounding must wait for it.
    const awaited = (device: Device) =>
      !answers.has(device) && device.link && this.#survey.knows(device);
    const dueMs = startMs + slots * slotMs + ANSWER_WITHIN_MS;
    lobby.on('sounding', take);
    while (!this.sensing.end && called.some(awaited) && lobby.clock.nowMs() < dueMs) {
      const playedSlots = Math.min(slots, Math.floor((lobby.clock.nowMs() - startMs) / slotMs));
      if (playedSlots > this.#playedSlots) {
        this.#playedSlots = playedSlots;
        lobby.emit('change');
      }
      await sleep(lobby.clock, TICK_MS);
    }
    lobby.off('sounding', take);
    this.#playedSlots = 0;
    return answers;
  }
}
