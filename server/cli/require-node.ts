import { nodeVersionAdvice } from '../runtime/node-version.ts';

// A step of the build. Without it, the bundler would fail with a message about native bindings.
const advice = nodeVersionAdvice();
if (advice) {
  console.error(`error: ${advice}`);
  process.exitCode = 1;
}
