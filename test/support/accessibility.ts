import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';

export async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  // The two schemes differ in their colours alone.
  const checks = [
    ['dark', "axe.run({ runOnly: ['color-contrast'], resultTypes: ['violations'] })"],
    ['light', "axe.run({ resultTypes: ['violations'] })"],
  ] as const;
  for (const [colorScheme, check] of checks) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await page.evaluate<axe.AxeResults>(check);
    const serious = violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    );
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
  }
  await page.emulateMedia({ reducedMotion: 'no-preference' });
}
