import type { Response } from 'express';
import type { Steps } from '../../../shared/steps.ts';
import { processClock } from '../../runtime/clock.ts';
import type { ServerState } from '../../state/server-state.ts';

const LINKS_A_STEP = 1000;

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
  await processClock.compute(writeItems(links, response));
  response.end(ending);
}

function* writeItems(items: readonly object[], response: Response): Steps<void> {
  for (let at = 0; at < items.length; at += LINKS_A_STEP) {
    yield;
    const some = items.slice(at, at + LINKS_A_STEP);
    response.write((at > 0 ? ',' : '') + JSON.stringify(some).slice(1, -1));
  }
}
