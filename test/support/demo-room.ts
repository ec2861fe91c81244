import type { Browser, Page } from 'playwright-core';
import { startSimulatedRoom } from '../../server/library/simulated-room.ts';
import { launchChromium } from './browsers.ts';

const SCREENS = { projector: { width: 1280, height: 720 }, phone: { width: 360, height: 720 } };

/** A simulated room, and a browser in which to open its two pages: a `shared` one, or its own. */
export async function startDemoRoom(bots = 0, shared?: Browser) {
  const browser = shared ?? (await launchChromium());
  const room = await startSimulatedRoom({ bots });
  /** Uncaught errors, and whatever the content security policy blocked. */
  const pageErrors: string[] = [];

  async function open(url: string, screen: keyof typeof SCREENS): Promise<Page> {
    const page = await browser.newPage({ viewport: SCREENS[screen] });
    page.on('pageerror', (error) => pageErrors.push(error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) pageErrors.push(message.text());
    });
    await page.goto(url);
    return page;
  }

  return {
    room,
    browser,
    pageErrors,
    openDashboard: (url = room.dashboardUrl) => open(url, 'projector'),
    openPhone: (url = room.joinUrl) => open(url, 'phone'),
    async close() {
      await Promise.all(browser.contexts().map((context) => context.close()));
      if (!shared) await browser.close();
      await room.close();
    },
  };
}

export const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).click();
export const see = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
