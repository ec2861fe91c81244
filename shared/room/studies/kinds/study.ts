import type { Plot } from '../../../files/report/plot.ts';
import type { Rate } from '../../../files/report/rates.ts';
import type { Sensing, Sounding } from '../../../protocol/study-record.ts';
import type { RequestFor, StudyName } from '../../../protocol/study-request.ts';
import type { Random } from '../../../random.ts';
import type { Sound } from '../../../sound/beep/profile.ts';

/** What a study has to work with. */
export interface Setting {
  sound: Sound;
  nodeCount: number;
  /** The nodes that may beep. */
  senders: number[];
  random: Random;
}

/** The slots of one setting, however many. */
export type Point = Omit<Sounding, 'point'>;

/** Keyed by column. Null stands for what was not measured. */
export type Row = Record<string, string | number | Rate | null>;

export interface Findings {
  table: Row[];
  plots: Record<string, Plot>;
}

export interface Study<Name extends StudyName> {
  title: string;
  /** What is played and what is measured, for the form and the report. */
  method: string;
  script(request: RequestFor<Name>, setting: Setting): Point[];
  reduce(sensing: Sensing): Findings;
}
