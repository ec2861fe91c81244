import { signal } from '@preact/signals-core';
import type { Sound } from '../acoustics/profile.ts';
import { type Cancel, every } from '../clock/clock.ts';
import type { Fault } from '../protocol/faults.ts';
import type { Condition, NodeMessage, ServerToNode } from '../protocol/node-events.ts';
import type { PhoneAudio } from './audio.ts';
import { AudioFault } from './audio-fault.ts';
import { Connection } from './connection.ts';
import type { PhonePlatform } from './platform.ts';
import { RunFollower } from './run-follower.ts';
import type { Activity, PhoneScreen, Setup } from './screen.ts';
import { setUp } from './set-up.ts';
import { SoundingFollower } from './sounding-follower.ts';

const STATUS_EVERY_MS = 3000;

/** What a phone has from joining a room until it leaves. */
interface Stay {
  connection: Connection;
  follower: RunFollower;
  soundings: SoundingFollower;
  chores: Cancel[];
}

/** One device, from the Join tap through its set-up to leaving. Pages and the room model run this. */
export class Phone implements PhoneScreen {
  readonly setup = signal<Setup>({ step: 'outside' });
  readonly activity = signal<Activity>({ kind: 'waiting' });
  readonly identity = signal<{ name: string; emblem: string } | undefined>(undefined);
  readonly online = signal(false);
  readonly #platform: PhonePlatform;
  readonly #page: string;
  #stay?: Stay;
  #audio?: PhoneAudio;
  #sound?: Sound;
  /** Sent again on each connection, in case the last one dropped it. */
  #rollCallAnswer?: NodeMessage<'rollCall'>;
  #condition: Condition = { status: 'testing' };
  #epoch: string;

  constructor(platform: PhonePlatform) {
    this.#platform = platform;
    this.#page = platform.drawId();
    this.#epoch = platform.drawId();
  }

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

  #enter(code: string): Stay {
    const platform = this.#platform;
    const { clock, memory } = platform;
    const hello = { code, name: memory.name, token: memory.token, page: this.#page };
    const link = platform.openLink(() => hello);
    const connection = new Connection(link, clock);
    const audio = () => this.#audio;
    const show = (activity: Activity) => {
      this.activity.value = activity;
    };
    const follower = new RunFollower(connection, { audio, show }, platform.algorithms);
    const soundings = new SoundingFollower(connection, {
      audio,
      show: (sensing) => (sensing ? show({ kind: 'sensing' }) : follower.show()),
    });

    link.on('welcome', ({ name, emblem, token }) => {
      Object.assign(hello, { name, token });
      Object.assign(memory, { name, token });
      this.identity.value = { name, emblem };
      this.online.value = true;
      this.#sendStatus();
      if (this.#rollCallAnswer) connection.send('rollCall', this.#rollCallAnswer);
    });
    link.on('disconnect', () => {
      this.online.value = false;
    });
    link.on('refused', (message, wrongCode) => this.#refuse(message, wrongCode));
    link.on('dismissed', (reason) => this.#refuse(reason));
    link.on('sound', (sound) => this.#adopt(sound));
    link.on('fault', (fault) => this.#fail(fault));
    link.on('rollCall', (call) => this.#answer(call));

    const chores = [platform.keepAwake(), every(clock, STATUS_EVERY_MS, () => this.#checkIn())];
    return { connection, follower, soundings, chores };
  }

  /** Tests the device afresh: with the audio that it has open, or else from the microphone on. */
  #prepare(open?: PhoneAudio): void {
    if (open) this.#audio = undefined;
    this.#reset({ step: open ? 'self-test' : 'microphone' }, { status: 'testing' });
    const epoch = this.#epoch;
    const wanted = () => epoch === this.#epoch;
    const work = async () => {
      const audio = open ?? (await this.#platform.openAudio(this.#stay!.connection));
      if (!wanted()) return audio.close();
      this.#audio = audio;
      if (!open) this.#watch(audio);
      const selfTest = await setUp(this.#platform.clock, audio, {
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

  #watch(audio: PhoneAudio): void {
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
    const report = await audio.answerRollCall({
      plan,
      index,
      selfTest: condition.selfTest,
      onProgress: (report, turns) => this.#stay?.connection.send('rollCall', { id, report, turns }),
    });
    this.#rollCallAnswer = report && { id, report };
    if (this.#rollCallAnswer) this.#stay?.connection.send('rollCall', this.#rollCallAnswer);
    this.#stay?.follower.show();
  }

  #checkIn(): void {
    if (this.#stay?.connection.abandoned && this.activity.value.kind === 'running') {
      this.#epoch = this.#platform.drawId();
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
    this.#epoch = this.#platform.drawId();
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
    for (const cancel of this.#stay?.chores ?? []) cancel();
    this.#stay?.follower.close();
    this.#stay?.connection.close();
    this.#stay = this.identity.value = undefined;
    this.activity.value = { kind: 'waiting' };
    this.#platform.memory.token = undefined;
  }

  #sendStatus(): void {
    const connection = this.#stay?.connection;
    connection?.send('status', {
      condition: this.#condition,
      epoch: this.#epoch,
      browser: this.#platform.browser,
      sampleRate: this.#audio?.sampleRate,
      voiceProcessing: this.#audio?.voiceProcessing,
      clockBoundMs: connection.synced ? connection.clockBoundMs : undefined,
    });
  }
}
