import type { StudyName } from '../../../protocol/study-request.ts';
import { echo } from './echo.ts';
import { links } from './links.ts';
import { noise } from './noise.ts';
import { roc } from './roc.ts';
import type { Study } from './study.ts';
import { band, simultaneous, slotLength, toneLength, volume } from './sweeps.ts';
import { timing } from './timing.ts';

export const STUDIES: { [Name in StudyName]: Study<Name> } = {
  links,
  volume,
  'tone-length': toneLength,
  'slot-length': slotLength,
  band,
  roc,
  simultaneous,
  echo,
  noise,
  timing,
};
