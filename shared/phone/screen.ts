import type { ReadonlySignal } from '@preact/signals-core';
import type { Algorithm } from '../beeping/model/algorithm.ts';
import type { Report } from '../beeping/records/report.ts';
import type { Medium } from '../beeping/records/run-settings.ts';
import type { Fault } from '../protocol/faults.ts';
import type { LinkTrouble } from '../protocol/link-trouble.ts';
import type { Identity, RunBrief } from '../protocol/node-events.ts';
import type { AcousticSettings } from '../sound/beep/settings.ts';
import type { InputSpectrum } from './audio.ts';

export type Setup =
  /** Before the Join tap, and after leaving. */
  | { step: 'outside' }
  /** The room said no: a wrong code, a locked or full room, or the host removed the node. */
  | { step: 'refused'; message: string; wrongCode: boolean }
  | { step: 'microphone' | 'clock' | 'self-test' | 'ready' | 'muted' }
  /** The node watches acoustic runs, and takes part in simulated ones. */
  | { step: 'failed'; fault: Fault }
  /** The phone was locked or its audio stopped. One tap on Join brings it back. */
  | { step: 'away' };

export type Activity =
  | { kind: 'waiting' | 'roll-call' | 'sensing' }
  /** A run is on without this node, which the host may have taken out of it. */
  | {
      kind: 'watching' | 'crashed';
      medium: Medium;
      reason?: RunBrief['leftOut'];
    }
  | {
      kind: 'running' | 'finished';
      algorithm: Algorithm;
      medium: Medium;
      report?: Report;
      neighbours?: RunBrief['neighbours'];
    };

/** One node's part in the sound of a slot. */
export interface SlotSound extends Pick<AcousticSettings, 'plan' | 'lane'> {
  slot: number;
  beeps: boolean;
}

/** What a page shows of one of its nodes. */
export interface NodeScreen {
  readonly activity: ReadonlySignal<Activity>;
  readonly identity: ReadonlySignal<Identity | undefined>;
}

/** All that the phone's page shows, and all that it can do. Its own activity and identity are its first node's. */
export interface PhoneScreen extends NodeScreen {
  readonly nodes: readonly NodeScreen[];
  readonly setup: ReadonlySignal<Setup>;
  /** Why no link of this phone would work. */
  readonly linkTrouble: ReadonlySignal<LinkTrouble | null>;
  readonly online: ReadonlySignal<boolean>;
  /** What the microphone picks up now, in dBFS. */
  inputLevelDb(): number | undefined;
  inputSpectrum(): InputSpectrum | undefined;
  /** For each node, the slot that is sounding now. */
  slotSounds(): (SlotSound | undefined)[];
  /** Joins, retries after a fault, or returns from mute or away. Call it inside a tap. */
  join(code: string): void;
  mute(): void;
  leave(): void;
}
