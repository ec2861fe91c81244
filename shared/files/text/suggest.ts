import { closest, distance } from 'fastest-levenshtein';

/** Beyond this share of its letters, a name is another word and no misspelling. */
const MOST_TYPOS = 0.45;

/** The name that was probably meant, or else all that there are. */
export function suggest(given: string, names: readonly string[]): string {
  const plain = (name: string) => name.toLowerCase().replace(/[-_ ]/g, '');
  const [wanted, candidates] = [plain(given), names.map(plain)];
  const nearest = closest(wanted, candidates) ?? '';
  const meant =
    distance(wanted, nearest) <= Math.max(1, MOST_TYPOS * nearest.length)
      ? nearest
      : candidates.find((name) => wanted.length > 2 && name.startsWith(wanted));
  return meant
    ? `Did you mean "${names[candidates.indexOf(meant)]}"?`
    : `Choose from: ${names.join(', ')}.`;
}
