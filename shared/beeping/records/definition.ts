import { z } from 'zod';
import type { Algorithm } from '../model/algorithm.ts';
import { MIS } from '../model/problem.ts';

/** What a recording says of its algorithm: enough to show the run, and no code. */
export const definitionSchema = z.object({
  title: z.string(),
  problem: z.object({ name: z.string(), title: z.string(), goal: z.string() }),
  steps: z.array(z.string()),
  halts: z.boolean().optional(),
  bearsCrashes: z.boolean().optional(),
  /** Of an algorithm from a file. */
  file: z.string().optional(),
  hash: z.string().optional(),
});
export type Definition = z.infer<typeof definitionSchema>;

export function definitionFor(algorithm: Algorithm): Definition {
  const { title, problem = MIS, steps = {}, halts, bearsCrashes, source } = algorithm;
  return {
    title,
    problem: { name: problem.name, title: problem.title, goal: problem.goal },
    steps: Object.values(steps),
    halts,
    bearsCrashes,
    file: source?.file,
    hash: source?.hash,
  };
}

/** Version 1 has no definition. Its runs all sought an MIS, and reported no steps. */
export function definitionIn(header: {
  rules: { algorithm: string };
  definition?: Definition;
}): Definition {
  return header.definition ?? { title: header.rules.algorithm, problem: MIS, steps: [] };
}
