import type { StudyName } from './study-request.ts';

/** How a carrier-sensing study stands: the answer of `GET /sensing/:id`. */
export interface SensingView {
  id: string;
  /** Missing, like the start, if the stored file is damaged. */
  study?: StudyName;
  startedAt?: string;
  status: 'running' | 'finished' | 'stopped' | 'interrupted';
  error?: string;
  doneSlots: number;
  slots: number;
  /** Without the roll calls that may yet be due. */
  remainingS: number;
}
