import type { Finding, Past } from '../../../shared/beeping/records/inspection.ts';
import { fromBase64, gunzipStream } from '../../packing.ts';
import type { FromWorker, ToWorker } from '../worker/messages.ts';

/** The worker's whole script, gzipped and in base 64. The bundler sets it. */
declare const PACKED_WORKER: string;
let script: Promise<string> | undefined;

/**
 * A worker from a data: URL has an origin of its own, and so no storage and nothing of the page's. It
 * inherits the page's content security policy, which allows no network. Its script is too long for a
 * URL, and comes as the first message.
 */
const LOADER = 'data:text/javascript,onmessage=({data})=>(0,eval)(data)';

/** The watchdog names the line of a loop within 2 s. This ends whatever else hangs. */
const PINGS = { everyMs: 500, mostUnanswered: 10 };

const HUNG = `The code has not answered for ${(PINGS.everyMs * PINGS.mostUnanswered) / 1000} s, and was stopped. Look for something that never ends.`;

/** The place where an algorithm's code runs, which may have come from anybody's link. */
export class Sandbox {
  readonly #worker = new Worker(LOADER);
  readonly #port: MessagePort;
  readonly #pinging: ReturnType<typeof setInterval>;
  #unanswered = 0;

  constructor(receive: (message: FromWorker) => void) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    script ??= new Response(gunzipStream(fromBase64(PACKED_WORKER))).text();
    void script.then((text) => {
      this.#worker.postMessage(text);
      this.#worker.postMessage(undefined, [port2]);
    });
    port1.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      this.#unanswered = 0;
      receive(data);
    };
    this.#pinging = setInterval(() => {
      if (this.#unanswered++ < PINGS.mostUnanswered) this.send({ type: 'ping' });
      else receive({ type: 'error', message: HUNG });
    }, PINGS.everyMs);
  }

  send(message: ToWorker): void {
    this.#port.postMessage(message);
  }

  close(): void {
    clearInterval(this.#pinging);
    this.#port.onmessage = null;
    this.#worker.terminate();
  }
}

export function inspectorOf(code: string) {
  return (past: Past) =>
    new Promise<Finding>((resolve, reject) => {
      const sandbox = new Sandbox((message) => {
        if (message.type === 'pong') return;
        sandbox.close();
        if (message.type === 'finding') resolve(message.finding);
        if (message.type === 'error') reject(new Error(message.message));
      });
      sandbox.send({ type: 'inspect', code, past });
    });
}
