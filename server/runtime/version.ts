import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const manifestPath = require.resolve('beeproom/package.json');
export const version: string = require(manifestPath).version;
