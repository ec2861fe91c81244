import type { Position } from '../beeping/graph/scaling.ts';
import type { Algorithm } from '../beeping/model/algorithm.ts';
import type { Profile } from '../sound/beep/profile.ts';
import type { Fault } from './faults.ts';
import type { LinkTrouble } from './link-trouble.ts';
import type { SensingView } from './sensing-view.ts';

export type NodeStatus =
  /** Opening its microphone, syncing its clock or testing itself. */
  | 'testing'
  /** Can take part in an acoustic run. */
  | 'ready'
  /** Has a fault. It watches acoustic runs, and takes part in simulated ones. */
  | 'failed'
  | 'muted'
  | 'away'
  | 'bot';

export interface NodeHealth {
  browser?: string;
  transport?: string;
  sampleRate?: number;
  /** The browser kept echo cancellation, noise suppression or gain control on. */
  voiceProcessing?: boolean;
  clockBoundMs?: number;
  /** From speaker to microphone, measured by sound. */
  latencyMs?: number;
  /** The latency, plus what the node needs to schedule a beep. */
  turnAroundMs?: number;
  /** It can hear its neighbours while it plays. */
  duplex?: boolean;
  /** How far its microphone's gain falls while it plays. */
  gainDropDb?: number;
  /** Any louder, it would overload its own microphone. */
  maxVolume?: number;
  levelDb?: number;
  noiseDb?: number;
}

export interface NodeSummary {
  /** Unique in the room. */
  name: string;
  /** By this its owner finds the node on the projector: an emoji, numbered if it is not the first. */
  emblem: string;
  status: NodeStatus;
  fault?: Fault;
  /** The fault, in words. */
  message?: string;
  /** Set if no link of it would work. It then watches most runs by sound. */
  linkTrouble?: LinkTrouble;
  /** Its seat, in metres, once it is on the map. */
  position?: Position;
  /** Another seat would fit what was measured nearly as well. */
  doubtfulSeat?: boolean;
  health: NodeHealth;
}

export interface RoomLink {
  a: string;
  b: string;
  levelDb: number;
  marginal: boolean;
  oneWay: boolean;
}

export type AlgorithmListing = Pick<
  Algorithm,
  'name' | 'title' | 'summary' | 'assumes' | 'bearsHalfDuplex' | 'parameters' | 'problem'
> & {
  hash?: string;
};

/** How a room stands, whatever it runs on. */
export interface RoomFacts {
  locked: boolean;
  /** The dashboard shows no name that somebody has typed. */
  hideNames: boolean;
  /** How many nodes have come as no audience would. */
  crowd: number;
  profile: string;
  profiles: string[];
  /** The profile in full, from which the length of a slot's sound follows. */
  sound: Profile;
  /** Phones that need a longer slot watch. If null, at most about one in twenty does. */
  maxSlotMs: number | null;
  /** From 0 to 1. */
  volume: number;
  /** From 0, sparse, to 1, all that is audible. */
  reach: number;
  /** The K of the `near:K` that the dashboard offers. */
  nearest: number;
  /** Those from the host's own files. */
  algorithms: AlgorithmListing[];
  nodes: NodeSummary[];
  rollCall: 'due' | 'running' | 'done';
  /** What the last roll call found. */
  measured?: {
    /** In open air, at the present reach. */
    links: RoomLink[];
    linkCount: number;
    /** By how much a run would lengthen the beep, since the phones hear each other faintly. */
    stretchDb: number;
    /** Set if many seats are missing or doubtful. It says what to try. */
    mapWarning?: string;
    /** Of `near:K`, for the present K. */
    nearLinks: { a: string; b: string }[];
  };
  /** The latest carrier-sensing study since the server started. */
  sensing?: SensingView;
  /** Trouble that the host should know of, such as a full disk. */
  warning?: string;
}

export interface RehearsalView {
  /** Under 1 if the machine cannot compute the sound as fast as it would be played. */
  speed: number;
  /** Those that have joined over the network, and wait unseen until the rehearsal ends. */
  realPhones: number;
  /** What the host last made happen, in words. */
  lastEvent?: string;
}

export interface InvitationView {
  code: string;
  joinUrl: string;
  /** The address in `joinUrl`, and the others that the host may choose. */
  origin: string;
  origins: string[];
  selfSigned: boolean;
}

export interface TunnelView {
  state: 'off' | 'opening' | 'open' | 'failed';
  /** Only while the server can reach itself there. */
  url?: string;
  /** Why it has failed, or that it is nearly full, and what to do. */
  trouble?: string;
}

/** The answer of `GET /room`, and what the dashboard is sent whenever the room changes. */
export interface RoomView extends RoomFacts, InvitationView {
  /** The server has many rooms. The host may then delete this one, and has no say over a tunnel. */
  oneOfMany: boolean;
  tunnel?: TunnelView;
  /** Set while the nodes are modelled phones, whose runs and studies are simulated. */
  rehearsal?: RehearsalView;
}
