import { afterEach, expect, test, vi } from 'vitest';
import { outputSlips } from '../../../client/audio/speaker.ts';

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['Safari on an iPhone', 'iPhone', 128, true],
  ['Safari on a Mac or an iPad', 'MacIntel', 128, true],
  ['Chrome on a Mac', 'MacIntel', 1920, false],
  ['Firefox on a Mac', 'MacIntel', 0, false],
  ['WebKitGTK', 'Linux x86_64', 128, false],
])(
  'whether the output of %s slips is told by its system and buffer',
  (_, platform, frames, slips) => {
    vi.stubGlobal('navigator', { platform });
    expect(outputSlips({ baseLatency: frames / 44_100, sampleRate: 44_100 })).toBe(slips);
  },
);
