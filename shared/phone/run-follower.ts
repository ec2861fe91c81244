import type { Algorithm } from '../beeping/model/algorithm.ts';
import { Alarm } from '../clock/clock.ts';
import { COMMIT_AHEAD_MS, startOf } from '../clock/timetable.ts';
import { LIMITS } from '../limits.ts';
import { lastIndexWhere } from '../lists.ts';
import type { Assignment, RunBrief, TunedFrom } from '../protocol/node-events.ts';
import type { AcousticSettings } from '../sound/beep/settings.ts';
import type { PhoneAudio, SoundMedium } from './audio.ts';
import type { NodeConnection } from './connection.ts';
import type { AlgorithmLoader } from './platform.ts';
import type { Activity, SlotSound } from './screen.ts';
import type { Exchange } from './slots/acoustic-medium.ts';
import { Participant } from './slots/participant.ts';

/** A far-off slot is placed better by a later reading of the clock. */
const LONGEST_WAIT_MS = 5000;

interface Environment {
  /** Undefined while the device has no working audio. */
  audio(): PhoneAudio | undefined;
  audioFailed(audio: PhoneAudio): void;
  /** Takes back the beeps that have been handed to the audio. */
  silence(): void;
  /** The server has been out of reach for too long, and the node has fallen silent. */
  abandoned(): void;
  show(activity: Activity): void;
}

/** Does what the server's latest brief asks of this node. */
export class RunFollower {
  readonly #connection: NodeConnection;
  readonly #environment: Environment;
  readonly #loader: AlgorithmLoader;
  /** Each brief rings it. */
  readonly #news: Alarm;
  #brief: RunBrief | null = null;
  /** Of the life last begun. */
  #algorithm?: Algorithm;
  #participant?: Participant;
  /** The life last begun. It is never begun twice, since its reports would start over. */
  #begun?: string;
  /** The slots last begun by sound, the latest first. A slot is begun before the one before has faded. */
  #sounds: (SlotSound & { leavesAtMs: number })[] = [];

  constructor(connection: NodeConnection, environment: Environment, loader: AlgorithmLoader) {
    this.#news = new Alarm(connection.clock);
    this.#loader = loader;
    this.#connection = connection;
    this.#environment = environment;
    connection.link.on('run', (brief) => this.#guarded(() => this.#follow(brief)));
    connection.link.on('algorithms', (hashes) => {
      for (const hash of hashes) void loader.load(hash);
    });
    connection.link.on('slot', (outcome) => {
      this.#guarded(() => this.#participant?.finishSimulated(outcome));
      this.show();
    });
  }

  get playing(): boolean {
    return this.#participant !== undefined;
  }

  /** Of the latest slot whose beeps have begun to leave the speaker. */
  get sound(): SlotSound | undefined {
    return this.#sounds.find(({ leavesAtMs }) => leavesAtMs <= this.#connection.serverNowMs);
  }

  /** Falls silent until the server gives the node a new life. */
  quit(): void {
    if (this.#participant) this.#environment.silence();
    this.#participant = undefined;
    this.#sounds = [];
    this.#news.wake();
  }

  /** The phone has left the room. */
  close(): void {
    this.#follow(null);
  }

  show(): void {
    if (!this.#brief) return void this.#environment.show({ kind: 'waiting' });
    const { medium, over, crashed, neighbours, leftOut: reason } = this.#brief;
    const algorithm = this.#algorithm!;
    const report = this.#participant?.lastReport;
    if (this.#participant)
      this.#environment.show({ kind: 'running', algorithm, medium, report, neighbours });
    else if (over) this.#environment.show({ kind: 'waiting' });
    else
      this.#environment.show({
        kind: crashed ? 'crashed' : 'watching',
        medium,
        reason,
      });
  }

  #follow(brief: RunBrief | null): void {
    this.#brief = brief;
    if (brief?.part) this.#play(brief, brief.part);
    else this.#standBy(brief);
    // A node that is still fetching its algorithm does not follow the brief yet.
    const follows = !brief?.part || this.#participant !== undefined;
    if (brief?.revision !== undefined && follows) {
      this.#connection.send('briefed', { runId: brief.id, revision: brief.revision });
    }
  }

  /** A node whose run has just ended keeps its last state on the screen. */
  #standBy(brief: RunBrief | null): void {
    const report = this.#participant?.runId === brief?.id && this.#participant?.lastReport;
    this.quit();
    if (!brief?.over || !report) return void this.show();
    this.#environment.show({
      kind: 'finished',
      algorithm: this.#algorithm!,
      medium: brief.medium,
      report,
    });
  }

  #play(brief: RunBrief, assignment: Assignment): void {
    const { id, hash } = brief;
    // A phone that was removed and has come back may get the same number again, under another index.
    const life = `${id}/${assignment.life}/${assignment.plan.firstSlot}`;
    if (life !== this.#begun) {
      this.quit();
      const algorithm = this.#loader.algorithmOf(brief);
      if (!algorithm) return void this.#playOnceFetched(brief, hash!);
      this.#algorithm = algorithm;
      this.#begun = life;
      this.#participant = new Participant(id, assignment, algorithm, (message) =>
        this.#connection.send('reports', message),
      );
      if (assignment.acoustic)
        this.#playBySound(this.#participant).catch((error) => this.#fail(error));
    }
    if (this.#participant?.follow(assignment)) this.#environment.silence();
    this.#news.wake();
    this.show();
  }

  async #playOnceFetched(brief: RunBrief, hash: string): Promise<void> {
    await this.#loader.load(hash);
    if (this.#brief === brief) this.#guarded(() => this.#follow(brief));
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** The node falls silent, and stays in the room for the next run. */
  #fail(error: unknown): void {
    this.quit();
    this.show();
    const message = String((error as Error)?.message ?? error).slice(0, LIMITS.faultLength);
    if (this.#brief) this.#connection.send('algorithmFault', { runId: this.#brief.id, message });
  }

  async #playBySound(participant: Participant): Promise<void> {
    const audio = this.#environment.audio();
    if (!audio) return;
    const mediumFor = mediumKeeper(audio, participant.runId);
    while (this.#participant === participant) {
      if (this.#connection.abandoned) return this.#environment.abandoned();
      const { tunings, timetable } = this.#brief!.part!.acoustic!;
      const { slot } = participant;
      const startMs = startOf(timetable, slot);
      // A slot that is further off may yet be moved, as by a pause.
      const earlyMs = (startMs ?? Infinity) - this.#connection.serverNowMs - COMMIT_AHEAD_MS;
      if (startMs === undefined || earlyMs > 0) {
        await this.#news.sleep(Math.min(earlyMs, LONGEST_WAIT_MS));
        continue;
      }
      const finish = participant.begin(startMs);
      const beeps = participant.beeps();
      const settings = settingsIn(tunings, slot);
      const { plan, lane, outputMs } = settings;
      const sound = { slot, beeps, plan, lane, leavesAtMs: startMs - outputMs };
      this.#sounds = [sound, ...this.#sounds.slice(0, 1)];
      let outcome: Exchange;
      try {
        outcome = await mediumFor(settings).exchange(slot, startMs, beeps);
      } catch {
        // The fault is this phone's audio's, and says nothing of the algorithm.
        return this.#environment.audioFailed(audio);
      }
      if (this.#participant !== participant) return;
      finish(outcome);
      this.show();
    }
  }
}

function settingsIn(tunings: readonly TunedFrom[], slot: number): AcousticSettings {
  const current = lastIndexWhere(tunings, ({ fromSlot }) => fromSlot <= slot);
  return tunings[Math.max(0, current)]!.settings;
}

/** A medium tracks the phone's latency, so it is kept for as long as only the neighbours change. */
function mediumKeeper(
  audio: PhoneAudio,
  runId: string,
): (settings: AcousticSettings) => SoundMedium {
  let open: { key: string; medium: SoundMedium } | undefined;
  return (settings) => {
    const key = JSON.stringify({ ...settings, listening: undefined, flightMs: undefined });
    if (open?.key !== key) open = { key, medium: audio.openMedium(settings, runId) };
    open.medium.listenTo(settings);
    return open.medium;
  };
}
