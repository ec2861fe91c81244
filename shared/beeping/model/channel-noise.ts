import { type Random, randomStream } from '../../random.ts';
import type { RunRules } from './rules.ts';

/**
 * Adds missed beeps and false alarms. Call it once a slot for each node, from its first slot on.
 * Each node has its own stream, so the order of the nodes does not matter.
 */
export function channelNoise(
  { miss = 0, falseAlarm = 0 }: Pick<RunRules, 'miss' | 'falseAlarm'>,
  seed: string | number,
): (node: number, heard: boolean) => boolean {
  if (miss === 0 && falseAlarm === 0) return (_, heard) => heard;
  const streams: Random[] = [];
  return (node, heard) => {
    streams[node] ??= randomStream(seed, `noise/${node}`);
    const draw = streams[node]();
    return heard ? draw >= miss : draw < falseAlarm;
  };
}
