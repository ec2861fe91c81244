import { requireOwnName } from '../../../shared/beeping/algorithms/registry.ts';
import { type BundleModule, instantiate } from '../../../shared/beeping/model/bundle.ts';
import type { TracedCode } from '../../../shared/beeping/records/inspection.ts';
import { traced } from '../../../shared/files/algorithms/traced.ts';
import { bundleText } from './bundle-text.ts';
import { CODE_FILE } from './messages.ts';

/** An error's stack names the code by this. */
const HASH = 'edited';

// biome-ignore lint/security/noGlobalEval: running a visitor's code is what this worker is for
const evaluate = (code: string) => globalThis.eval(`(${code})\n//# sourceURL=${HASH}.js`);

/** Runs the top level of an algorithm's TypeScript. A mistake is an InputError that names its line. */
export function compile(text: string) {
  const { code, notes, places } = bundleText(text, CODE_FILE);
  const bundle: BundleModule = evaluate(code);
  const algorithm = instantiate(
    (api, ...rest) => {
      function require(name?: string) {
        if (name === 'beeproom') return api();
        throw new Error(`Here only "beeproom" can be imported, and not "${name}"`);
      }
      bundle(require, ...rest);
    },
    { file: CODE_FILE, hash: HASH, places },
  );
  const nameLine = 1 + text.split('\n').findIndex((line) => /\bname:/.test(line));
  requireOwnName(algorithm, `${CODE_FILE}:${nameLine}`);
  return { algorithm, notes };
}

export function compileTraced(text: string): TracedCode {
  const { code, places } = bundleText(text, CODE_FILE);
  return {
    module: evaluate(traced(code)),
    source: { file: CODE_FILE, hash: HASH, places },
    texts: { [CODE_FILE]: text },
  };
}
