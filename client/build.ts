/** Set by the bundler. */
declare const BUILD: string;

const RELOADED_FOR = 'beeproom.reloadedFor';

/** Reloads a page that an older build left open, once, in case a cache keeps serving it. */
export function reloadIfOutdated(serverBuild: string): void {
  if (serverBuild === BUILD || sessionStorage.getItem(RELOADED_FOR) === serverBuild) return;
  sessionStorage.setItem(RELOADED_FOR, serverBuild);
  location.reload();
}
