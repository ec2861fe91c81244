import { signal } from '@preact/signals';
import { z } from 'zod';
import { parseJson } from '../../../shared/files/text/lines.ts';
import { type ListedGraph, listedGraphSchema } from './case.ts';

const KEY = 'beeproom.playground.shelf';
const MOST_OF_EACH = 10;

const shelfSchema = z.object({ codes: z.array(z.string()), graphs: z.array(listedGraphSchema) });
type Shelf = z.infer<typeof shelfSchema>;

export interface Work {
  code?: string;
  graph?: ListedGraph;
}

/** The visitor's own code and graphs that were replaced, or left in a closed tab. The latest come first. */
export const shelf = signal<Shelf>({ codes: [], graphs: [] });

export function shelve({ code, graph }: Work): void {
  takeFromShelf({ code, graph });
  const { codes, graphs } = shelf.value;
  write({
    codes: (code === undefined ? codes : [code, ...codes]).slice(0, MOST_OF_EACH),
    graphs: (graph === undefined ? graphs : [graph, ...graphs]).slice(0, MOST_OF_EACH),
  });
}

export function isOnShelf(code: string): boolean {
  return (read() ?? shelf.value).codes.includes(code);
}

export function takeFromShelf({ code, graph }: Work): void {
  const { codes, graphs } = read() ?? shelf.value;
  const taken = JSON.stringify(graph);
  write({
    codes: codes.filter((other) => other !== code),
    graphs: graphs.filter((other) => JSON.stringify(other) !== taken),
  });
}

/** Other tabs share it. With cookies blocked or a full quota, storage throws, and this tab has its own. */
let isStored = true;

function read(): Shelf | undefined {
  try {
    return isStored
      ? shelfSchema.safeParse(parseJson(localStorage.getItem(KEY) ?? '')).data
      : undefined;
  } catch {
    return undefined;
  }
}

function write(content: Shelf): void {
  shelf.value = content;
  try {
    localStorage.setItem(KEY, JSON.stringify(content));
  } catch {
    isStored = false;
  }
}
