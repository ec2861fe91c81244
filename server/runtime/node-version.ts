import satisfies from 'semver/functions/satisfies.js';
import { manifest } from './version.ts';

/** Says what to do if this version of Node is outside the range in package.json. */
export function nodeVersionAdvice(version: string = process.versions.node): string | undefined {
  if (satisfies(version, manifest.engines.node, { includePrerelease: true })) return undefined;
  return `beeproom needs Node 20 from 20.19, or Node 22.12 or later, and this is Node ${version}. Install a newer one, and run "npm ci" or "npm install" again.`;
}
