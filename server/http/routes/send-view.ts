import { setImmediate } from 'node:timers/promises';
import type { Response } from 'express';
import type { ServerState } from '../../state/server-state.ts';

const LINKS_AT_ONCE = 1000;

/** Answers with the view of the room. A full hall's links fill 2.5 MB, so they go out piece by piece. */
export async function sendView(state: ServerState, response: Response): Promise<void> {
  const { measured, ...room } = await state.view();
  if (!measured) {
    response.json(room);
    return;
  }
  const { links, ...rest } = measured;
  const ending = ']}}';
  const withoutLinks = JSON.stringify({ ...room, measured: { ...rest, links: [] } });
  response.type('json').write(withoutLinks.slice(0, -ending.length));
  for (let at = 0; at < links.length; at += LINKS_AT_ONCE) {
    await setImmediate();
    const some = links.slice(at, at + LINKS_AT_ONCE);
    response.write((at > 0 ? ',' : '') + JSON.stringify(some).slice(1, -1));
  }
  response.end(ending);
}
