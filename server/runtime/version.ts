import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const manifestPath = require.resolve('beeproom/package.json');
export const manifest: { version: string; engines: { node: string } } = require(manifestPath);
export const { version } = manifest;
