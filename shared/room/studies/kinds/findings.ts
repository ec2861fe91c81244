import type { Sensing } from '../../../protocol/study-record.ts';
import { STUDIES } from './registry.ts';
import type { Findings } from './study.ts';

/** What marks a title as coming from the room model. */
export function simulatedLabel({ header }: Sensing): string {
  return header.medium === 'simulated' ? ' (room model, simulated)' : '';
}

export function findingsOf(sensing: Sensing): Findings {
  const findings = STUDIES[sensing.header.request.study].reduce(sensing);
  for (const plot of Object.values(findings.plots)) plot.title += simulatedLabel(sensing);
  return findings;
}
