import { isNumber } from './numbers.ts';

const SEPARATORS = ['\t', ';', '|', ','];

/** As in `500,0 -0,5`: spaces part the cells, and each comma is inside a number. */
function hasDecimalCommas(line: string): boolean {
  const words = line.split(/\s+/);
  const couldBeOneName = words.length === 2 && !isNumber(words[0]);
  return (
    words.length > 1 &&
    !couldBeOneName &&
    words.every((word) => !word.includes(',') || isNumber(word))
  );
}

/** The mark that parts the cells of most of these lines. Undefined if white space alone does. */
export function separatorOf(lines: readonly string[]): string | undefined {
  const plain = lines.map((line) => line.replace(/"[^"]*"/g, 'q').trim());
  const count = (fits: (line: string) => boolean) => plain.filter(fits).length;
  const withComma = plain.filter((line) => line.includes(','));
  const areDecimal =
    count((line) => line.includes(',') && !hasDecimalCommas(line)) <= withComma.length / 10;
  const counts = SEPARATORS.map((mark) =>
    mark === ',' && areDecimal ? 0 : count((line) => line.includes(mark)),
  );
  // Beside another mark on nearly as many lines, a comma is part of a cell or of a title.
  const most = Math.max(...counts);
  const separator = SEPARATORS.find((_, at) => counts[at]! > 0 && counts[at]! >= 0.6 * most);
  const spaced = count((line) => line.includes(' ') && !/[\t;|,]/.test(line));
  const mixesSpaces = separator === '\t' && count((line) => /^\d+ +-?\d/.test(line)) >= most;
  return spaced > 2 * most || mixesSpaces ? undefined : separator;
}
