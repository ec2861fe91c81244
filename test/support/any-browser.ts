import { setTimeout } from 'node:timers/promises';

// These work on a page of Playwright's Chromium and on one of Puppeteer's Firefox alike.

const PATIENCE_MS = 90_000;

export const textOf = (page): Promise<string> => page.evaluate('document.body.innerText');

/** A real click, so that the page may start its audio. */
export async function clickButton(page, name: string) {
  const path = `//button[normalize-space()="${name}"]`;
  await page.locator(page.getByRole ? path : `::-p-xpath(${path})`).click();
}

export async function awaitText(page, text: string | RegExp) {
  const pattern = typeof text === 'string' ? { test: (shown) => shown.includes(text) } : text;
  const deadlineMs = Date.now() + PATIENCE_MS;
  while (!pattern.test(await textOf(page))) {
    if (Date.now() > deadlineMs) throw new Error(`No "${text}" in: ${await textOf(page)}`);
    await setTimeout(100);
  }
}
