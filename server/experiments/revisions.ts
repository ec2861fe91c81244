import type { ExperimentMedium } from './schema.ts';

/**
 * Raise a medium's number with any change that gives other results for the same file and seeds. An
 * unfinished folder resumes only under its own number. A test pins the results of the offline media.
 */
export const REVISIONS: Record<ExperimentMedium, number> = {
  ideal: 1,
  simulated: 1,
  'room-model': 4,
  acoustic: 4,
};
