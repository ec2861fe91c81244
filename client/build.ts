import { store, stored } from './storage.ts';

/** Set by the bundler. */
declare const BUILD: string;

const RELOADED_FOR = 'beeproom.reloadedFor';

/** Reloads a page that an older build left open, once, in case a cache keeps serving it. */
export function reloadIfOutdated(serverBuild: string): void {
  if (serverBuild === BUILD || stored(RELOADED_FOR) === serverBuild) return;
  store(RELOADED_FOR, serverBuild);
  location.reload();
}
