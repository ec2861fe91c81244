import { z } from 'zod';
import type { NodePlan } from '../beeping/model/plan.ts';
import { reportSchema } from '../beeping/records/report.ts';
import type { Medium } from '../beeping/records/run-settings.ts';
import type { ServerTimeMs } from '../clock/time.ts';
import type { Timetable } from '../clock/timetable.ts';
import { LIMITS } from '../limits.ts';
import type { Sound } from '../sound/beep/profile.ts';
import type { AcousticSettings } from '../sound/beep/settings.ts';
import { MAX_TURN_AROUND_MS } from '../sound/measuring/bounds.ts';
import type { RollCallPlan } from '../sound/measuring/roll-call-plan.ts';
import { rollCallReportSchema } from '../sound/measuring/roll-call-report.ts';
import type { Latency } from '../sound/measuring/round-trip.ts';
import { passedSelfTestSchema } from '../sound/measuring/self-test.ts';
import { type Fault, faultSchema } from './faults.ts';
import type { LeftOut } from './left-out.ts';
import type { LinkTrouble } from './link-trouble.ts';
import { readingsSchema } from './reading.ts';
import type { SoundingTask } from './sounding-task.ts';

const idSchema = z.string().min(1).max(64);

/** What a node says as it connects. */
export const helloSchema = z.object({
  code: z.string().max(64),
  name: z.string().max(LIMITS.nameLength).optional(),
  /** From an earlier welcome: brings the same node back. */
  token: idSchema.optional(),
  /** Drawn on each page load, to tell a reconnection from a reload or a duplicated tab. */
  page: idSchema,
  /** How many nodes the page carries. Left out, one. */
  nodes: z.int().min(1).max(LIMITS.nodesOnPage).optional(),
});
export type Hello = z.infer<typeof helloSchema>;

export const conditionSchema = z.discriminatedUnion('status', [
  z.object({ status: z.enum(['testing', 'muted', 'away']) }),
  z.object({ status: z.literal('failed'), fault: faultSchema }),
  z.object({ status: z.literal('ready'), selfTest: passedSelfTestSchema }),
]);
export type Condition = z.infer<typeof conditionSchema>;

const statusSchema = z.object({
  condition: conditionSchema,
  /** Changes whenever the node has lost its place in a run or its calibration. */
  epoch: idSchema,
  browser: z.string().max(40),
  sampleRate: z.number().min(0).max(1e6).optional(),
  voiceProcessing: z.boolean().optional(),
  clockBoundMs: z.number().min(0).optional(),
});

const reportsSchema = z.object({
  runId: idSchema,
  life: z.int().min(0),
  reports: z.array(reportSchema).max(LIMITS.reportsPerMessage),
  /** Over sound: when the node took the last of these slots to start. */
  startMs: z.number().optional(),
  /** Over sound: the node's turn-around, as it measures it now. */
  turnAroundMs: z.number().min(0).max(MAX_TURN_AROUND_MS).optional(),
  /** On the simulated medium: what the node does next. */
  next: z.object({ slot: z.int().min(0), beeps: z.boolean() }).optional(),
});

/** Every message that a node may send, but `clock`, which carries nothing. */
export const nodeMessageSchemas = {
  status: statusSchema,
  reports: reportsSchema,
  /** The node has had the brief of this revision, and follows it. */
  briefed: z.object({ runId: idSchema, revision: z.int().min(0) }),
  /**
   * With `part`, the report covers only the calls so far, and another follows. A node that did not get to
   * call has no report.
   */
  rollCall: z.object({
    id: z.int(),
    report: rollCallReportSchema.optional(),
    part: z.int().optional(),
  }),
  /** Its start tells which sounding is answered. */
  sounding: z.object({ startMs: z.number(), readings: readingsSchema }),
  /** The algorithm has failed on this node. */
  algorithmFault: z.object({ runId: idSchema, message: z.string().max(LIMITS.faultLength) }),
  leave: z.undefined(),
};
export type NodeMessage<Name extends keyof typeof nodeMessageSchemas> = z.infer<
  (typeof nodeMessageSchemas)[Name]
>;

/** What the further nodes of a page say for themselves. Its first node says all else for them. */
export const companionMessageSchema = z.object({
  companion: z.int().min(0),
  name: z.enum(['reports', 'briefed', 'algorithmFault']),
  message: z.unknown(),
});

export interface NodeToServer {
  clock(answer: (serverMs: ServerTimeMs) => void): void;
  status(status: NodeMessage<'status'>): void;
  reports(reports: NodeMessage<'reports'>): void;
  briefed(confirmation: NodeMessage<'briefed'>): void;
  rollCall(answer: NodeMessage<'rollCall'>): void;
  sounding(answer: NodeMessage<'sounding'>): void;
  algorithmFault(fault: NodeMessage<'algorithmFault'>): void;
  leave(): void;
  fromCompanion(wrapped: { companion: number; name: string; message: unknown }): void;
}

/** A node's settings for sound, from this slot until the next ones. */
export interface TunedFrom {
  fromSlot: number;
  settings: AcousticSettings;
}

/** What a node is to do in a run. It holds nothing about what any other node does. */
export interface Assignment {
  name: string;
  life: number;
  plan: NodePlan;
  /** The first slot whose report the server still lacks. */
  unreportedSlot: number;
  /** The host has asked the node to wake. */
  wake: boolean;
  acoustic?: { tunings: TunedFrom[]; timetable: Timetable };
}

/** Sent whole on every change and every connection, so a lost one costs nothing. */
export interface RunBrief {
  id: string;
  algorithm: string;
  /** Of an algorithm from a file, whose code is at /algorithms/HASH.js. */
  hash?: string;
  medium: Medium;
  over: boolean;
  /** The host has taken the node out of the run. */
  crashed?: boolean;
  /** Set if the node is to confirm this brief. */
  revision?: number;
  leftOut?: LeftOut;
  part?: Assignment;
  /** For the phone's owner to look round for. The algorithm never sees them. */
  neighbours?: (Identity & { lane: number })[];
}

/** A slot's outcome on the simulated medium. */
export interface SimulatedSlot {
  slot: number;
  heard: boolean;
  /** False if the node's choice of action came too late to count. */
  carried: boolean;
}

export interface Identity {
  name: string;
  emblem: string;
}

export interface ServerToNode {
  /** `companions` are the page's further nodes. */
  welcome(welcome: Identity & { companions: Identity[]; token: string; build: string }): void;
  sound(sound: Sound): void;
  /** The hashes of the host's algorithm files, to load ahead of a run. */
  algorithms(hashes: string[]): void;
  rollCall(call: { id: number; plan: RollCallPlan; index: number; latency?: Latency }): void;
  /** The short call of this id is no longer wanted. */
  rollCallOff(id: number): void;
  /** Replaces any sounding before it. Null ends the study, and silences the node. */
  sounding(task: SoundingTask | null): void;
  /** The roll call found this wrong with the node. */
  fault(fault: Fault): void;
  /** Why no link of the node would work, by the latest roll call. Null if one would. */
  linkTrouble(trouble: LinkTrouble | null): void;
  run(brief: RunBrief | null): void;
  slot(outcome: SimulatedSlot): void;
  /** Asked when a second page presents this node's token. */
  stillThere(answer: () => void): void;
  dismissed(reason: string): void;
  toCompanion(wrapped: { companion: number; event: 'run' | 'slot'; message: unknown }): void;
}
