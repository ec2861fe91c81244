import type { Algorithm } from '../model/algorithm.ts';
import { definitionFor } from './definition.ts';
import { RECORDING_FORMAT, RECORDING_VERSION, type RecordOf } from './recording.ts';

type Header = RecordOf<'header'>;

/** The first record of a run, in the present format. */
export function headerFor(
  algorithm: Algorithm,
  facts: Omit<Header, 'type' | 'format' | 'version' | 'definition'>,
): Header {
  return {
    type: 'header',
    format: RECORDING_FORMAT,
    version: RECORDING_VERSION,
    ...facts,
    definition: definitionFor(algorithm),
  };
}
