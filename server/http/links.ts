import type { Keys } from '../state/keys.ts';

/** Where a server can be reached, and the key that lets a client act as its host. */
export interface Links {
  joinUrl: string;
  dashboardUrl: string;
  apiUrl: string;
  hostKey: string;
}

/** `root` is where the host reaches the server. Among many rooms, the host's links name theirs. */
export function linksTo(
  { code, hostKey }: Keys,
  joinUrl: string,
  root: string,
  amongMany: boolean,
): Links {
  return {
    joinUrl,
    dashboardUrl: `${root}/host${amongMany ? `?room=${code}` : ''}#key=${hostKey}`,
    apiUrl: `${root}/api${amongMany ? `/rooms/${code}` : ''}`,
    hostKey,
  };
}
