import type { Finding, Past } from '../../../shared/beeping/records/inspection.ts';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { HostAction, RunRequest } from '../../../shared/beeping/records/run-settings.ts';
import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';

/** What a mistake in the code is said to be in, as in "algorithm.ts:12: …". */
export const CODE_FILE = 'algorithm.ts';

export type RunSettings = Pick<RunRequest, 'graph' | 'seed' | 'miss' | 'falseAlarm' | 'input'> & {
  slotMs: number;
};

/** What a visitor does to a node before a slot. */
export interface Upset {
  slot: number;
  action: 'crash' | 'revive';
  node: string;
}

export type ToWorker =
  | {
      type: 'start';
      code: string;
      settings: RunSettings;
      upsets: Upset[];
      paused: boolean;
      /** The slots before this one are played at once. */
      fromSlot: number;
    }
  | { type: 'inspect'; code: string; past: Past }
  | { type: 'act'; action: HostAction }
  | { type: 'ping' };

export type FromWorker =
  | { type: 'record'; record: RunRecord }
  | { type: 'phase'; phase: RunPhase }
  | { type: 'notes'; notes: string[] }
  | { type: 'finding'; finding: Finding }
  | { type: 'error'; message: string }
  | { type: 'pong' };
