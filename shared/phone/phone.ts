import { computed, type Signal, signal } from '@preact/signals-core';
import { type Cancel, every } from '../clock/clock.ts';
import type { Fault } from '../protocol/faults.ts';
import type { LinkTrouble } from '../protocol/link-trouble.ts';
import type { Condition, Identity } from '../protocol/node-events.ts';
import type { Sound } from '../sound/beep/profile.ts';
import type { InputSpectrum, PhoneAudio } from './audio.ts';
import { AudioFault } from './audio-fault.ts';
import { Connection } from './connection.ts';
import type { PhonePlatform } from './platform.ts';
import { RollCallFollower } from './roll-call-follower.ts';
import { RunFollower } from './run-follower.ts';
import type { Activity, NodeScreen, PhoneScreen, Setup, SlotSound } from './screen.ts';
import { setUp } from './set-up.ts';
import { SoundingFollower } from './sounding-follower.ts';

const STATUS_EVERY_MS = 3000;
/** Audio that throws or falls silent is opened again without a tap, but only so often. */
const MOST_REOPENINGS = 2;

/**
 * After these faults the microphone stays open. Only then do an iPhone's buttons set the volume that
 * the page plays at, and only then can the page try again without a tap.
 */
const MENDED_WITH_AUDIO_OPEN: Fault[] = [
  'silent-speaker',
  'headphones',
  'too-noisy',
  'no-connection',
];

/** What a phone has from joining a room until it leaves. */
interface Stay {
  connection: Connection;
  /** One for each node. */
  followers: RunFollower[];
  rollCalls: RollCallFollower;
  soundings: SoundingFollower;
  chores: Cancel[];
}

interface CarriedNode extends NodeScreen {
  identity: Signal<Identity | undefined>;
  inRun: Signal<Activity>;
}

/** One device, from the Join tap through its set-up to leaving. Pages and the room model run this. */
export class Phone implements PhoneScreen {
  readonly setup = signal<Setup>({ step: 'outside' });
  readonly nodes: CarriedNode[];
  readonly activity: NodeScreen['activity'];
  readonly identity: NodeScreen['identity'];
  readonly linkTrouble = signal<LinkTrouble | null>(null);
  readonly online = signal(false);
  readonly #calling = signal(false);
  readonly #sensing = signal(false);
  readonly #platform: PhonePlatform;
  readonly #page: string;
  #stay?: Stay;
  #audio?: PhoneAudio;
  #sound?: Sound;
  #reopenings = 0;
  /** A reset calls off the set-up that is under way. Giving up a run does not. */
  #resets = 0;
  #condition: Condition = { status: 'testing' };
  #epoch: string;

  constructor(platform: PhonePlatform) {
    this.#platform = platform;
    this.#page = platform.drawId();
    this.#epoch = platform.drawId();
    this.nodes = Array.from({ length: platform.nodeCount ?? 1 }, () => this.#newNode());
    this.activity = this.nodes[0]!.activity;
    this.identity = this.nodes[0]!.identity;
  }

  inputLevelDb(): number | undefined {
    return this.#audio?.inputLevelDb;
  }

  inputSpectrum(): InputSpectrum | undefined {
    return this.#audio?.inputSpectrum?.();
  }

  slotSounds(): (SlotSound | undefined)[] {
    return this.#stay?.followers.map(({ sound }) => sound) ?? [];
  }

  join(code: string): void {
    this.#stay ??= this.#enter(code);
    this.#reopenings = 0;
    this.#prepare(this.setup.value.step === 'failed' ? this.#audio : undefined);
  }

  mute(): void {
    this.#reset({ step: 'muted' }, { status: 'muted' });
  }

  leave(): void {
    this.goAway();
    this.#stay?.connection.send('leave');
    this.#exit({ step: 'outside' });
  }

  /** The audio has stopped, or the page is closing. The room is told that the phone is silent. */
  goAway(): void {
    if (this.#stay) this.#reset({ step: 'away' }, { status: 'away' });
  }

  #newNode(): CarriedNode {
    const inRun = signal<Activity>({ kind: 'waiting' });
    const activity = computed<Activity>(() => {
      if (this.#calling.value) return { kind: 'roll-call' };
      return this.#sensing.value ? { kind: 'sensing' } : inRun.value;
    });
    return { inRun, activity, identity: signal(undefined) };
  }

  #enter(code: string): Stay {
    const platform = this.#platform;
    const { clock, memory } = platform;
    const hello = {
      code,
      name: memory.name,
      token: memory.token,
      page: this.#page,
      nodes: this.nodes.length,
    };
    const link = platform.openLink(() => hello);
    const connection = new Connection(link, clock);
    const followers = this.#followersOn(connection);

    link.on('welcome', ({ name, emblem, companions, token }) => {
      Object.assign(hello, { name, token });
      Object.assign(memory, { name, token });
      const identities = [{ name, emblem }, ...companions];
      for (const [at, node] of this.nodes.entries()) node.identity.value = identities[at];
      this.online.value = true;
      const condition = this.#condition;
      const wasCutOff = condition.status === 'failed' && condition.fault === 'no-connection';
      if (wasCutOff) this.#prepare(this.#audio);
      else this.#sendStatus();
    });
    link.on('disconnect', () => {
      this.online.value = false;
    });
    link.on('refused', (message, wrongCode) => this.#refuse(message, wrongCode));
    link.on('dismissed', (reason) => this.#refuse(reason));
    link.on('linkTrouble', (trouble) => {
      this.linkTrouble.value = trouble;
    });
    link.on('sound', (sound) => this.#adopt(sound));
    // A browser's output can die while its clock runs on. A self-test on fresh audio tells that from
    // a speaker that has been muted.
    link.on('fault', (fault) => this.#reopenAudio(fault));

    const chores = [platform.keepAwake(), every(clock, STATUS_EVERY_MS, () => this.#checkIn())];
    return { connection, ...followers, chores };
  }

  #followersOn(connection: Connection) {
    const audio = () => this.#audio;
    const audioFailed = (failed: PhoneAudio) => this.#audioFailed(failed);
    const showIn =
      <Value>(shown: Signal<Value>) =>
      (value: Value) => {
        shown.value = value;
      };
    const tested = () =>
      this.#audio && this.#condition.status === 'ready'
        ? { audio: this.#audio, selfTest: this.#condition.selfTest }
        : undefined;
    const followers: RunFollower[] = this.nodes.map(({ inRun }, at) => {
      const environment = {
        audio: () => tested()?.audio,
        audioFailed,
        abandoned: () => this.#giveUpRun(),
        silence: () => {
          // The phone's own call must sound, and so must the beeps of its other nodes.
          const othersPlay = followers.some(({ playing }, other) => playing && other !== at);
          if (!this.#calling.value && !othersPlay) this.#audio?.silence();
        },
        show: showIn(inRun),
      };
      const own = at === 0 ? connection : connection.forCompanion(at - 1);
      return new RunFollower(own, environment, this.#platform.algorithms);
    });
    return {
      followers,
      rollCalls: new RollCallFollower(connection, {
        tested,
        audioFailed,
        show: showIn(this.#calling),
      }),
      soundings: new SoundingFollower(connection, {
        audio,
        audioFailed,
        show: showIn(this.#sensing),
      }),
    };
  }

  /** Tests the device afresh: with the audio that it has open, or else from the microphone on. */
  #prepare(open?: PhoneAudio): void {
    if (open) this.#audio = undefined;
    this.#reset({ step: open ? 'self-test' : 'microphone' }, { status: 'testing' });
    const epoch = this.#epoch;
    const resets = this.#resets;
    const wanted = () => resets === this.#resets;
    const work = async () => {
      const audio = open ?? (await this.#platform.openAudio(this.#stay!.connection));
      if (!wanted()) return audio.close();
      this.#audio = audio;
      if (!open) this.#watch(audio);
      const selfTest = await setUp(this.#platform.clock, audio, {
        seed: epoch,
        nodeCount: this.nodes.length,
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
      ended: () => (this.setup.value.step === 'ready' ? this.#prepare() : this.goAway()),
      lagging: () => this.#prepare(),
      lost: () => this.goAway(),
      threw: () => this.#audioFailed(audio),
    });
  }

  /** An exception from the audio costs this phone its life in the run, and nobody else anything. */
  #audioFailed(audio: PhoneAudio): void {
    if (audio === this.#audio) this.#reopenAudio('audio-failed');
  }

  /** Gives up with this fault if that has been tried too often. */
  #reopenAudio(fault: Fault): void {
    this.#reopenings++;
    if (this.#reopenings <= MOST_REOPENINGS) this.#prepare();
    else this.#reset({ step: 'failed', fault }, { status: 'failed', fault });
  }

  /** Another band needs another self-test. */
  #adopt(sound: Sound): void {
    const changed =
      this.#sound && JSON.stringify(sound.profile) !== JSON.stringify(this.#sound.profile);
    this.#sound = sound;
    if (changed && this.#audio) this.#prepare(this.#audio);
  }

  #checkIn(): void {
    const inRun = this.nodes.some((node) => node.inRun.value.kind === 'running');
    if (inRun && this.#stay?.connection.abandoned) this.#giveUpRun();
    else this.#sendStatus();
  }

  /** The new epoch tells the room, once it is back, that this node's life has ended. */
  #giveUpRun(): void {
    this.#epoch = this.#platform.drawId();
    for (const follower of this.#stay?.followers ?? []) follower.quit();
    for (const { inRun } of this.nodes) inRun.value = { kind: 'waiting' };
    this.#sendStatus();
  }

  /** A fault does not cost the node its part in a simulated run. */
  #fail(fault: Fault): void {
    if (!MENDED_WITH_AUDIO_OPEN.includes(fault)) this.#closeAudio();
    this.#become({ step: 'failed', fault }, { status: 'failed', fault });
  }

  #refuse(message: string, wrongCode = false): void {
    this.#exit({ step: 'refused', message, wrongCode });
  }

  /** Gives up the microphone, and with it the node's calibration and its part in any run. */
  #reset(setup: Setup, condition: Condition): void {
    this.#stay?.rollCalls.quit();
    this.#stay?.soundings.quit();
    for (const follower of this.#stay?.followers ?? []) {
      follower.quit();
      follower.show();
    }
    this.#resets++;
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
    for (const follower of this.#stay?.followers ?? []) follower.close();
    this.#stay?.connection.close();
    this.#stay = undefined;
    for (const { identity } of this.nodes) identity.value = undefined;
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
