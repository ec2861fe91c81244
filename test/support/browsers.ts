import { chromium } from 'playwright-core';
import puppeteer from 'puppeteer-core';
import { findProgram } from './programs.ts';

/** With `microphone`, the permission prompt is answered; the device stays the system's real one. */
export function launchChromium({ env = {}, microphone = 'deny', args = [] } = {}) {
  return chromium.launch({
    executablePath: findProgram('chromium'),
    env: { ...process.env, ...env },
    ignoreDefaultArgs: ['--mute-audio'],
    args: [
      microphone === 'allow' ? '--use-fake-ui-for-media-stream' : '--deny-permission-prompts',
      ...args,
      '--disable-gpu',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}

/** Playwright cannot drive a stock Firefox, so this one goes over WebDriver BiDi. */
export function launchFirefox({ env = {} } = {}) {
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: findProgram('firefox'),
    env: { ...process.env, ...env },
    extraPrefsFirefox: {
      'media.navigator.permission.disabled': true,
      'media.navigator.streams.fake': false,
      // Firefox picks its microphone from a list, whatever its environment says.
      'media.audio_loopback_dev': env.PULSE_SOURCE ?? '',
      'network.dns.forceResolve': '127.0.0.1',
    },
  });
}
