import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { standaloneSource } from './standalone.ts';

const files = import.meta.glob<string>('../../../shared/beeping/algorithms/*.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const sources = Object.fromEntries(
  Object.entries(files).map(([path, text]) => [/([\w-]+)\.ts$/.exec(path)![1]!, text]),
);

/** The built-in algorithms, each with its source to edit. */
export const BUILT_IN = algorithms.map(({ name, title, summary }) => ({
  name,
  title,
  summary,
  code: standaloneSource(name, sources),
}));

export function builtInNamed(name: string) {
  return BUILT_IN.find((algorithm) => algorithm.name === name);
}
