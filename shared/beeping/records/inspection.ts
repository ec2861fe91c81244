import { type BundleModule, instantiate } from '../model/bundle.ts';
import { GrantedContext } from '../model/granted-context.ts';
import type { NodePlan } from '../model/plan.ts';
import { SlotLoop } from '../model/slot-loop.ts';
import type { AlgorithmSource } from '../model/source.ts';
import type { Report } from './report.ts';

const LINES_AROUND = 2;
const MOST_LETTERS = 60;

type Readers = Record<string, () => unknown>;

/** An algorithm whose every `yield` tells where it is. */
export interface TracedCode {
  module(trace: (line: number, readers: Readers) => undefined): BundleModule;
  source: AlgorithmSource;
  /** By the names that `source.places` has for the files. */
  texts: Record<string, string>;
}

/** One life of a node, up to the slot in question. */
export interface Past {
  plan: NodePlan;
  reports: Report[];
}

/** Where a node stood in its code during a slot, or why that cannot be said. */
export type Finding =
  | { none: 'asleep' | 'ended' | 'differs' | 'no-code' | 'no-reports' }
  | {
      file: string;
      line: number;
      excerpt: { line: number; text: string }[];
      /** As the node acted, and once it had taken in what it heard. Undefined before a variable is set. */
      variables: { name: string; before?: string; after?: string }[];
    };

/** Runs a node again from its seed and what it heard. */
export function inspect({ module, source, texts }: TracedCode, { plan, reports }: Past): Finding {
  let latest: { line: number; readers: Readers } | undefined;
  const algorithm = instantiate(
    module((line, readers) => {
      latest = { line, readers };
    }),
    source,
  );
  const loop = new SlotLoop(plan, algorithm);
  for (const [at, { slot, action, heard, woken }] of reports.entries()) {
    if (woken) loop.wake();
    if (loop.beeps(slot) === (action === 'listen')) break;
    if (at < reports.length - 1) {
      loop.finish(heard);
      continue;
    }
    if (!latest || loop.hasEnded) return { none: loop.hasEnded ? 'ended' : 'asleep' };
    const { line, readers } = latest;
    const before = valuesOf(readers);
    loop.finish(heard);
    const after = valuesOf(readers);
    const names = new Set([...before.keys(), ...after.keys()]);
    return {
      ...excerptAt(source.places[line]!, texts),
      variables: [...names].map((name) => ({
        name,
        before: before.get(name),
        after: after.get(name),
      })),
    };
  }
  return { none: 'differs' };
}

function excerptAt(place: string, texts: TracedCode['texts']) {
  const colon = place.lastIndexOf(':');
  const [file, line] = [place.slice(0, colon), Number(place.slice(colon + 1))];
  const excerpt = (texts[file] ?? '')
    .split(/\r?\n/)
    .map((text, at) => ({ line: at + 1, text }))
    .filter((one) => Math.abs(one.line - line) <= LINES_AROUND);
  return { file, line, excerpt };
}

function valuesOf(readers: Readers): Map<string, string> {
  const values = new Map<string, string>();
  for (const [name, read] of Object.entries(readers)) {
    try {
      const value = read();
      if (value instanceof GrantedContext) {
        values.set(`${name}.state`, inWords(value.state));
        if (value.output !== null) values.set(`${name}.output`, inWords(value.output));
      } else if (value !== undefined && typeof value !== 'function')
        values.set(name, inWords(value));
    } catch {
      // The code has yet to reach its declaration, or the value holds itself.
    }
  }
  return values;
}

function inWords(value: unknown): string {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const listed = value instanceof Set || value instanceof Map ? [...value] : value;
  const text = isNumber ? String(value).replace(/(\.\d{6})\d+/, '$1…') : JSON.stringify(listed);
  return text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS)}…` : text;
}
