import { transform } from 'sucrase';
import { requireOwnName } from '../../../shared/beeping/algorithms/registry.ts';
import { type BundleModule, instantiate } from '../../../shared/beeping/model/bundle.ts';
import { guard } from '../../../shared/files/algorithms/guard.ts';
import { InputError } from '../../../shared/input-error.ts';
import { CODE_FILE } from './messages.ts';

/** An error's stack names the code by this. */
const HASH = 'edited';

const placeOf = (line: number) => `${CODE_FILE}:${line}`;

/** Runs the top level of an algorithm's TypeScript. A mistake is an InputError that names its line. */
export function compile(text: string) {
  const { code, notes } = toBundle(text);
  // biome-ignore lint/security/noGlobalEval: running a visitor's code is what this worker is for
  const bundle: BundleModule = globalThis.eval(`(${code})\n//# sourceURL=${HASH}.js`);
  const places = ['', ...text.split('\n').map((_, at) => placeOf(at + 1))];
  const source = { file: CODE_FILE, hash: HASH, places };
  const algorithm = instantiate((api, ...rest) => {
    function require(name?: string) {
      if (name === 'beeproom') return api();
      throw new Error(`Here only "beeproom" can be imported, and not "${name}"`);
    }
    bundle(require, ...rest);
  }, source);
  requireOwnName(
    algorithm,
    placeOf(1 + text.split('\n').findIndex((line) => /\bname:/.test(line))),
  );
  return { algorithm, notes };
}

/** Sucrase keeps every line in its place, so no source map is needed. */
function toBundle(text: string) {
  try {
    const options = {
      transforms: ['typescript' as const, 'imports' as const],
      disableESTransforms: true,
    };
    return guard(transform(text, options).code, placeOf);
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const cause = message.replace(/ \(\d+:\d+\)$/, '');
    throw new InputError(`${loc ? placeOf(loc.line) : CODE_FILE}: ${cause}.`);
  }
}
