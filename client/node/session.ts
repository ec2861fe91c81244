import { signal } from '@preact/signals';
import type { Sound } from '../../shared/acoustics/profile.ts';
import { answerRollCall } from '../../shared/calibration/measuring/roll-call.ts';
import { leadMs, type ServerTimeMs } from '../../shared/clock/time.ts';
import { AcousticMedium } from '../../shared/node/acoustic-medium.ts';
import type { Fault } from '../../shared/protocol/faults.ts';
import type { Condition, NodeMessage, ServerToNode } from '../../shared/protocol/node-events.ts';
import { type BrowserAudio, openAudio } from '../audio/browser-audio.ts';
import { AudioFault } from '../audio/fault.ts';
import { reloadIfOutdated } from '../build.ts';
import { localNowMs } from '../local-clock.ts';
import { store, stored } from '../storage.ts';
import { Connection } from './connection.ts';
import { browserName, keepAwake, randomId } from './device.ts';
import { RunFollower } from './run-follower.ts';
import type { Activity, SessionView, Setup } from './session-view.ts';
import { setUp } from './set-up.ts';
import { SoundingFollower } from './sounding-follower.ts';

/** Kept for this tab, so that a reload is the same node and another tab is not. */
const STORED = { token: 'beeproom.token', name: 'beeproom.name' };
const STATUS_EVERY_MS = 3000;

/** One device's stay in a room: from the Join tap, through its set-up, to leaving. */
export class Session implements SessionView {
  readonly setup = signal<Setup>({ step: 'outside' });
  readonly activity = signal<Activity>({ kind: 'waiting' });
  readonly identity = signal<{ name: string; emblem: string } | undefined>(undefined);
  readonly online = signal(false);
  readonly #page = randomId();
  #stay?: {
    connection: Connection;
    follower: RunFollower;
    soundings: SoundingFollower;
    over: AbortController;
  };
  #audio?: BrowserAudio;
  #sound?: Sound;
  #leadAtRollCallMs?: number;
  /** Sent again on each connection, in case the last one dropped it. */
  #rollCallAnswer?: NodeMessage<'rollCall'>;
  #condition: Condition = { status: 'testing' };
  #epoch = randomId();

  inputLevelDb(): number | undefined {
    return this.#audio?.inputLevelDb;
  }

  join(code: string): void {
    this.#stay ??= this.#enter(code);
    this.#prepare(this.setup.value.step === 'failed' ? this.#audio : undefined);
  }

  mute(): void {
    this.#reset({ step: 'muted' }, { status: 'muted' });
  }

  leave(): void {
    this.#stay?.connection.send('leave');
    this.#exit({ step: 'outside' });
  }

  #enter(code: string) {
    const name = new URLSearchParams(location.search).get('name') ?? stored(STORED.name);
    const connection = new Connection(location.origin, {
      code,
      name,
      token: stored(STORED.token),
      page: this.#page,
    });
    const follower = new RunFollower(connection, {
      openMedium: (settings) =>
        this.#audio &&
        new AcousticMedium(
          this.#audio,
          this.#toAudio(this.#audio),
          settings,
          this.#leadAtRollCallMs,
        ),
      silence: () => this.#audio?.silence(),
      show: (activity) => {
        this.activity.value = activity;
      },
    });
    const soundings = new SoundingFollower(connection, {
      open: () => this.#audio && { device: this.#audio, toAudio: this.#toAudio(this.#audio) },
      silence: () => this.#audio?.silence(),
      show: (sensing) => {
        if (sensing) this.activity.value = { kind: 'sensing' };
        else follower.show();
      },
    });
    const { socket } = connection;
    socket.on('welcome', ({ token, build, ...identity }) => {
      store(STORED.token, token);
      store(STORED.name, identity.name);
      reloadIfOutdated(build);
      this.identity.value = identity;
      this.online.value = true;
      this.#sendStatus();
      if (this.#rollCallAnswer) connection.send('rollCall', this.#rollCallAnswer);
    });
    socket.on('disconnect', (reason) => {
      this.online.value = false;
      if (reason === 'io server disconnect') {
        this.#refuse('This node has joined from another page.');
      }
    });
    socket.on('connect_error', (error: Error & { data?: { wrongCode: boolean } }) => {
      if (!socket.active) this.#refuse(error.message, error.data?.wrongCode);
    });
    socket.on('dismissed', (reason) => this.#refuse(reason));
    socket.on('sound', (sound) => this.#adopt(sound));
    socket.on('fault', (fault) => this.#fail(fault));
    socket.on('rollCall', (call) => this.#answer(call));

    const over = new AbortController();
    keepAwake(over.signal);
    const timer = setInterval(() => this.#checkIn(), STATUS_EVERY_MS);
    over.signal.addEventListener('abort', () => clearInterval(timer));
    return { connection, follower, soundings, over };
  }

  /** Tests the device afresh: with the audio that it has open, or else from the microphone on. */
  #prepare(open?: BrowserAudio): void {
    if (open) this.#audio = undefined;
    this.#reset({ step: open ? 'self-test' : 'microphone' }, { status: 'testing' });
    const epoch = this.#epoch;
    const wanted = () => epoch === this.#epoch;
    const work = async () => {
      const audio = open ?? (await openAudio());
      if (!wanted()) return audio.close();
      this.#audio = audio;
      if (!open) this.#watch(audio);
      const selfTest = await setUp(audio, {
        seed: epoch,
        wanted,
        sound: () => (this.#stay?.connection.synced ? this.#sound : undefined),
        show: (step) => {
          this.setup.value = { step };
        },
      });
      if (selfTest && wanted()) this.#become({ step: 'ready' }, { status: 'ready', selfTest });
    };
    work().catch((error) => {
      if (wanted()) this.#fail(error instanceof AudioFault ? error.fault : 'audio-failed');
    });
  }

  #watch(audio: BrowserAudio): void {
    audio.watch({
      changed: () => this.#prepare(audio),
      // A microphone that ends again and again is not reopened again and again.
      ended: () => (this.setup.value.step === 'ready' ? this.#prepare() : this.#goAway()),
      lost: () => this.#goAway(),
    });
  }

  #goAway(): void {
    this.#reset({ step: 'away' }, { status: 'away' });
  }

  /** Another band needs another self-test. */
  #adopt(sound: Sound): void {
    const changed =
      this.#sound && JSON.stringify(sound.profile) !== JSON.stringify(this.#sound.profile);
    this.#sound = sound;
    if (changed && this.#audio) this.#prepare(this.#audio);
  }

  async #answer({ id, plan, index }: Parameters<ServerToNode['rollCall']>[0]): Promise<void> {
    const audio = this.#audio;
    const condition = this.#condition;
    if (!audio || condition.status !== 'ready') return;
    this.activity.value = { kind: 'roll-call' };
    const toAudio = this.#toAudio(audio);
    this.#leadAtRollCallMs = leadMs(toAudio(plan.startMs), plan.startMs);
    const report = await answerRollCall(audio, toAudio, {
      plan,
      index,
      selfTest: condition.selfTest,
      onProgress: (report, turns) => this.#stay?.connection.send('rollCall', { id, report, turns }),
    });
    this.#rollCallAnswer = report && { id, report };
    if (this.#rollCallAnswer) this.#stay?.connection.send('rollCall', this.#rollCallAnswer);
    this.#stay?.follower.show();
  }

  #toAudio(audio: BrowserAudio) {
    const { clock } = this.#stay!.connection;
    return (timeMs: ServerTimeMs) => audio.toAudioTimeS(clock.toLocal(timeMs));
  }

  #checkIn(): void {
    if (this.#stay?.connection.abandoned && this.activity.value.kind === 'running') {
      this.#epoch = randomId();
      this.#stay.follower.quit();
      this.activity.value = { kind: 'waiting' };
    }
    this.#sendStatus();
  }

  /**
   * A fault does not cost the node its part in a simulated run. If more volume may mend it, the
   * microphone stays open: only then do an iPhone's buttons set the volume that the page plays at.
   */
  #fail(fault: Fault): void {
    if (fault !== 'silent-speaker' && fault !== 'too-noisy') this.#closeAudio();
    this.#become({ step: 'failed', fault }, { status: 'failed', fault });
  }

  #refuse(message: string, wrongCode = false): void {
    this.#exit({ step: 'refused', message, wrongCode });
  }

  /** Gives up the microphone, and with it the node's calibration and its part in any run. */
  #reset(setup: Setup, condition: Condition): void {
    this.#stay?.soundings.quit();
    this.#stay?.follower.quit();
    this.#stay?.follower.show();
    this.#epoch = randomId();
    this.#closeAudio();
    this.#become(setup, condition);
  }

  #closeAudio(): void {
    this.#audio?.close();
    this.#audio = undefined;
  }

  #become(setup: Setup, condition: Condition): void {
    this.#condition = condition;
    this.setup.value = setup;
    this.#sendStatus();
  }

  #exit(setup: Setup): void {
    this.#reset(setup, { status: 'away' });
    this.#stay?.over.abort();
    this.#stay?.connection.close();
    this.#stay = this.identity.value = undefined;
    this.activity.value = { kind: 'waiting' };
    store(STORED.token, undefined);
  }

  #sendStatus(): void {
    const connection = this.#stay?.connection;
    connection?.send('status', {
      condition: this.#condition,
      epoch: this.#epoch,
      browser: browserName(),
      sampleRate: this.#audio?.sampleRate,
      voiceProcessing: this.#audio?.voiceProcessing,
      clockBoundMs: connection.synced ? connection.clock.boundMs(localNowMs()) : undefined,
    });
  }
}
