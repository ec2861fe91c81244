import type { Output } from '../../shared/beeping/model/problem.ts';

/** How an output is shown. Dark ink can be read on every colour. */
export interface OutputLook {
  label: string;
  /** Short enough to stand inside a node. */
  mark: string;
  colour: string;
  /** Stands out from the rest, as a member does. */
  chosen: boolean;
}

/** Numbers that follow each other get hues that lie far apart. */
const GOLDEN_ANGLE_DEG = 137.5;
const LIGHTNESS_PERCENT = [62, 78, 54];
const [GREEN, GREY] = ['#3ddc9b', '#c3c8d6'];

const LABELS = new Map([
  ['colouring', (colour: string) => `Colour ${colour}`],
  ['distance', (hops: string) => ({ 0: 'Source', 1: '1 hop' })[hops] ?? `${hops} hops`],
]);

function colourOf(number: number): string {
  const lightness = LIGHTNESS_PERCENT[Math.floor(number / 5) % LIGHTNESS_PERCENT.length];
  return `hsl(${Math.round(number * GOLDEN_ANGLE_DEG) % 360}, 75%, ${lightness}%)`;
}

export function outputLook(problem: string, output: Output = null): OutputLook {
  if (output === null) {
    const label = problem === 'colouring' ? 'No colour yet' : 'Undecided';
    return { label, mark: '', colour: GREY, chosen: false };
  }
  const text = String(output);
  const label = LABELS.get(problem)?.(text) ?? text.replace(/^./, (first) => first.toUpperCase());
  if (output === 'leader' || output === true)
    return { label, mark: '', colour: GREEN, chosen: true };
  if (output === 'follower' || output === false)
    return { label, mark: '', colour: GREY, chosen: false };
  const number = Number.isInteger(output)
    ? Math.abs(Number(output))
    : [...text].reduce((sum, letter) => (31 * sum + letter.codePointAt(0)!) % 997, 0);
  return { label, mark: [...text].slice(0, 3).join(''), colour: colourOf(number), chosen: false };
}

export const OUTPUT_INK = '#14131f';
