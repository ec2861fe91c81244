import { z } from 'zod';
import { requireKnownVersion } from '../../../shared/formats/files/format-version.ts';
import { InputError } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { inputSchema } from '../../../shared/model/inputs.ts';
import { fromBase64, gunzipped, gzipped, toBase64 } from '../../packing.ts';
import { type Case, graphOf } from './case.ts';

const VERSION = 1;
/** After the #, which no server is sent. */
const PREFIX = '#case=';

const share = z.number().min(0).max(1);
const caseSchema = z.object({
  code: z.string(),
  graph: z.union([
    z.string(),
    z.object({ names: z.array(z.string()).min(1), edges: z.array(z.tuple([z.int(), z.int()])) }),
  ]),
  seed: z.string().min(1).max(100),
  miss: share,
  falseAlarm: share,
  input: z.record(z.string(), inputSchema).default({}),
});

export async function fragmentFor(shared: Case): Promise<string> {
  return PREFIX + toBase64(await gzipped(JSON.stringify({ version: VERSION, ...shared })));
}

/** Undefined if the address holds no case. Throws an InputError if it holds a damaged one. */
export async function caseIn(fragment: string): Promise<Case | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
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
