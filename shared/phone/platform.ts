import type { Algorithm } from '../beeping/model/algorithm.ts';
import type { Cancel, Clock } from '../clock/clock.ts';
import type { LocalTimeMs } from '../clock/time.ts';
import type { Hello, RunBrief } from '../protocol/node-events.ts';
import type { PhoneAudio } from './audio.ts';
import type { Connection } from './connection.ts';
import type { Link } from './link.ts';

export interface AlgorithmLoader {
  /** Resolves once it is worth asking for the algorithm again, whether or not it has come. */
  load(hash: string): Promise<void>;
  /** Undefined if its code has yet to be fetched. Throws if it cannot run here. */
  algorithmOf(brief: RunBrief): Algorithm | undefined;
}

/** What outlasts a reload, so that the page comes back as the same node. */
export interface PhoneMemory {
  name?: string;
  token?: string;
}

/** All that a phone needs of whatever it runs on: a web page, or the room model. */
export interface PhonePlatform {
  clock: Clock<LocalTimeMs>;
  browser: string;
  /** How many nodes the page carries. Left out, one. */
  nodeCount?: number;
  memory: PhoneMemory;
  algorithms: AlgorithmLoader;
  /** `hello` is asked afresh for each attempt to connect. */
  openLink(hello: () => Hello): Link;
  /** Throws an AudioFault. */
  openAudio(connection: Connection): Promise<PhoneAudio>;
  keepAwake(): Cancel;
  drawId(): string;
}
