import { tokenizer } from 'acorn';
import { transform } from 'sucrase';
import { guard } from '../../../shared/files/algorithms/guard.ts';
import { InputError } from '../../../shared/input-error.ts';

/** Bundles one file of TypeScript with no bundler. Sucrase keeps every line in its place, so no source map is needed. */
export function bundleText(text: string, file: string) {
  const placeOf = (line: number) => `${file}:${line}`;
  const places = ['', ...text.split('\n').map((_, at) => placeOf(at + 1))];
  try {
    const transforms = ['typescript' as const, 'imports' as const];
    const script = transform(text, { transforms, disableESTransforms: true }).code;
    return { ...guard(script, placeOf), places };
  } catch (error) {
    const { message, loc } = unclosedQuoteIn(text) ?? (error as SyntaxFault);
    const cause = message.replace(/ \(\d+:\d+\)$/, '');
    throw new InputError(`${loc ? placeOf(loc.line) : file}: ${cause}.`);
  }
}

type SyntaxFault = Error & { loc?: { line: number } };

/** Sucrase lets a quote run on over the end of its line, and so stumbles somewhere below. */
function unclosedQuoteIn(text: string): SyntaxFault | undefined {
  try {
    Array.from(tokenizer(text, { ecmaVersion: 'latest' }));
    return undefined;
  } catch (error) {
    const fault = error as SyntaxFault;
    return fault.message.startsWith('Unterminated string') ? fault : undefined;
  }
}
