import { createRequire } from 'node:module';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import { nodeVersionAdvice } from '../../../server/runtime/node-version.ts';
import { manifest } from '../../../server/runtime/version.ts';

test.each(['20.19.0', '22.12.0', '24.1.0'])('Node %s is taken', (version) => {
  expect(nodeVersionAdvice(version)).toBeUndefined();
});

test.each(['18.20.4', '20.18.3', '21.7.3', '22.11.0'])('Node %s gets advice', (version) => {
  expect(nodeVersionAdvice(version)).toContain(`this is Node ${version}`);
});

test('the range is one on which the bundler runs', () => {
  const { engines } = createRequire(import.meta.url)('vite/package.json');
  expect(subset(manifest.engines.node, engines.node)).toBe(true);
});
