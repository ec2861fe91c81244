import { z } from 'zod';
import { requireKnownVersion } from '../../../shared/files/text/format-version.ts';
import { InputError } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { fromBase64, gunzipped, gzipped, toBase64 } from '../../packing.ts';
import { type Case, caseSchema, graphOf } from './case.ts';

/** Version 1 has no `upsets`. */
const VERSION = 2;
/** After the #, which no server is sent. */
const PREFIX = '#case=';

export async function fragmentFor(shared: Case): Promise<string> {
  // A copy of the page that knows only version 1 can then still open most links.
  const version = shared.upsets.length > 0 ? VERSION : 1;
  return PREFIX + toBase64(await gzipped(JSON.stringify({ version, ...shared })));
}

export const isLink = (fragment: string) => fragment.startsWith(PREFIX);

/** Throws an InputError if the link is damaged. */
export async function caseIn(fragment: string): Promise<Case> {
  try {
    const bytes = await gunzipped(fromBase64(fragment.slice(PREFIX.length)), LIMITS.requestBytes);
    const content = JSON.parse(new TextDecoder().decode(bytes));
    requireKnownVersion('The link', z.int().parse(content.version), VERSION);
    const shared = caseSchema.parse(content);
    graphOf(shared);
    return shared;
  } catch (error) {
    if (error instanceof InputError && /version|limit/.test(error.message)) throw error;
    throw new InputError('The link is damaged or cut short. Ask for it again.');
  }
}
