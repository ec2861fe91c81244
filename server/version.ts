import { createRequire } from 'node:module';

const manifest: { version: string } = createRequire(import.meta.url)('beeproom/package.json');

export const { version } = manifest;
