import type { Remote } from '../../remote.ts';
import type * as calculations from './calculations.ts';

/** Does one of the survey's long calculations, and keeps no clock ping waiting meanwhile. */
export type Calculate = Remote<typeof calculations>;
