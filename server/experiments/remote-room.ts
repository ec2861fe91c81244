import { InputError } from '../../shared/input-error.ts';

const ANSWER_WITHIN_MS = 120_000;

/** The HTTP interface of a room that another process hosts. */
export class RemoteRoom {
  readonly #origin: string;
  readonly #apiUrl: string;
  readonly #hostKey: string;

  constructor(dashboardUrl: string) {
    const url = URL.canParse(dashboardUrl) ? new URL(dashboardUrl) : undefined;
    const hostKey = new URLSearchParams(url?.hash.slice(1)).get('key');
    if (!url || !/^https?:$/.test(url.protocol) || !hostKey || !/^[!-~]+$/.test(hostKey)) {
      throw new InputError(
        'Give --server the whole dashboard link that "beeproom serve" printed, in quotes: it ends in #key=...',
      );
    }
    this.#origin = url.origin;
    const room = url.searchParams.get('room');
    this.#apiUrl = new URL(room ? `api/rooms/${encodeURIComponent(room)}` : 'api', url).href;
    this.#hostKey = hostKey;
  }

  /** The server is our own, so its answer is taken to have the type that the route promises. */
  async request<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    return (await (await this.fetch(method, path, body)).json()) as Answer;
  }

  /** A refusal of what was asked is an InputError. */
  async fetch(method: string, path: string, body?: unknown): Promise<Response> {
    const response = await fetch(this.#apiUrl + path, {
      method,
      headers: { Authorization: `Bearer ${this.#hostKey}` },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    }).catch((error) => {
      const cause = error.cause?.code ?? error.cause?.message ?? error.message;
      const advice = /CERT/.test(cause)
        ? "Use the http:// link on the server's own machine, or name its certificate in NODE_EXTRA_CA_CERTS."
        : 'Check that "beeproom serve" is running there.';
      throw new Error(`Cannot reach ${this.#origin} (${cause}). ${advice}`);
    });
    if (response.ok) return response;
    if (response.status === 401) {
      throw new InputError('The room refused the key. Give --server its present dashboard link.');
    }
    const { error = `${this.#origin} answered ${response.status}. Is it a beeproom server?` } =
      Object(await response.json().catch(() => undefined));
    throw response.status === 400 ? new InputError(error) : new Error(error);
  }
}
