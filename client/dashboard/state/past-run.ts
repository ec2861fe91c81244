import type { Finding, Past, TracedCode } from '../../../shared/beeping/records/inspection.ts';
import { siteUrl } from '../../site.ts';
import { request, requestJson } from './api.ts';
import { loadRecording } from './load-recording.ts';
import type { Playhead } from './playhead.ts';

/** A recording that was copied in may have any name. */
export const routeOf = (id: string) => `/runs/${encodeURIComponent(id)}`;

export async function fetchRun(id: string): Promise<Playhead> {
  const { body } = await request('GET', `${routeOf(id)}/recording`);
  return withHostsCode(await loadRecording(body!, `${id}.jsonl`));
}

/** Lets the page look into the nodes of an algorithm from one of the host's files. */
export function withHostsCode(playhead: Playhead): Playhead {
  const hash = encodeURIComponent(playhead.timeline.definition.hash ?? '');
  playhead.inspect = async (past: Past): Promise<Finding> => {
    const files = await requestJson<Omit<TracedCode, 'module'>>('GET', `/algorithms/${hash}`).catch(
      () => undefined,
    );
    if (!files) return { none: 'no-code' };
    const [{ inspect }, { default: module }] = await Promise.all([
      import('../../../shared/beeping/records/inspection.ts'),
      import(/* @vite-ignore */ siteUrl(`algorithms/${hash}/traced.js`)),
    ]);
    return inspect({ ...files, module }, past);
  };
  return playhead;
}
