const ANSWER_WITHIN_MS = 5000;

/** Asks for the server's health at a public address. Gives the likely cause, unless this very server answers. */
export async function troubleAt(
  address: string,
  { serverId, isCloudflare, over }: { serverId: string; isCloudflare: boolean; over: AbortSignal },
) {
  const unconnected = isCloudflare
    ? 'The tunnel is not connected. This network may block outbound port 7844, which Cloudflare needs.'
    : 'The tunnel is not connected, or does not lead to the port that it was given.';
  // AbortSignal.timeout may be collected before its time, once it is part of another signal.
  const waiting = new AbortController();
  const timer = setTimeout(() => waiting.abort(), ANSWER_WITHIN_MS);
  try {
    const signal = AbortSignal.any([over, waiting.signal]);
    const response = await fetch(`${address}/health`, { signal, redirect: 'manual' });
    const { server } = Object(await response.json().catch(() => undefined));
    if (server === serverId) return undefined;
    if (response.status >= 500) return unconnected;
    return `${address} answers with a page that is not this server's (status ${response.status}). The tunnel may ask for a login, or this network may filter it.`;
  } catch (error) {
    const { code = '' } = Object((error as Error).cause);
    if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
      return `This network does not know the name in ${address}. It may block tunnels, or have no internet.`;
    }
    if (/CERT|SIGNATURE/.test(code)) {
      return `The certificate of ${address} is not trusted. If this network has a login page, log in first.`;
    }
    return unconnected;
  } finally {
    clearTimeout(timer);
  }
}
