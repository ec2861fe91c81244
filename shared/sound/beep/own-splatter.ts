import { type SignalPlan, spacingHz } from './signal-plan.ts';

/** Gain control that acts within 20 ms spreads a tone about this far. */
const SIDEBAND_HZ = 120;
const WITNESSES = 3;

/**
 * A node's own beep is far louder than a neighbour's. Gain control gives each of its tones the same
 * sidebands, and distortion adds their sums and differences. For a frequency that either may reach,
 * this gives a few others that it reaches alike, where its strength can be read.
 */
export function ownSplatter(
  plan: SignalPlan,
  ownHz: readonly number[],
): (hz: number) => number[][] {
  const { lowHz, highHz } = plan.profile;
  const inBand = (hz: number) => hz > lowHz && hz < highHz;
  const productsHz = ownHz
    .flatMap((a, at) =>
      ownHz
        .slice(at + 1)
        .flatMap((b) => ownHz.flatMap((c) => (c === a || c === b ? [] : a + b - c))),
    )
    .filter(inBand);
  const weakerHz = ownHz
    .flatMap((a) => ownHz.flatMap((c) => (c === a ? [] : 2 * a - c)))
    .filter(inBand);
  return (hz) => {
    const sidebands = ownHz
      .filter((near) => Math.abs(hz - near) < SIDEBAND_HZ)
      .map((near) => [
        2 * near - hz,
        ...ownHz.flatMap((own) => (own === near ? [] : own + hz - near)),
      ]);
    const isHere = (productHz: number) => Math.abs(hz - productHz) < spacingHz(plan) / 2;
    const products = [productsHz, weakerHz]
      .filter((kind) => kind.some(isHere))
      .map((kind) => kind.filter((productHz) => !isHere(productHz)));
    return [...sidebands, ...products]
      .map((alike) => alike.slice(0, WITNESSES))
      .filter(({ length }) => length > 0);
  };
}
