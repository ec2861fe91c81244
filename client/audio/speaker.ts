// Tone's index would make an audio context on import, and add half the page's weight.
import { Context } from 'tone/build/esm/core/context/Context.js';
import { setContext } from 'tone/build/esm/core/Global.js';
import { ToneBufferSource } from 'tone/build/esm/source/buffer/ToneBufferSource.js';
import { QUANTUM } from '../../shared/sound/beep/device.ts';

/** Tone would silently move a start in the past to now. This leaves the renderer one quantum. */
const LEAST_LEAD_S = 0.003;

/** As Windows, macOS, Linux and the commonest makers name them. */
const HEADPHONES = /head(phone|set)|ear(phone|pod)|airpod|buds/i;

/** A browser names its outputs only while the microphone is open, and lists the one in use first. */
export async function playsToHeadphones(): Promise<boolean> {
  const devices = await navigator.mediaDevices.enumerateDevices().catch(() => []);
  const { label = '' } = devices.find(({ kind }) => kind === 'audiooutput') ?? {};
  // "Speakers / Headphones" is one output of many laptops, whichever plays.
  return HEADPHONES.test(label) && !/speaker/i.test(label);
}

/**
 * True of WebKit on Apple's systems, which is every browser of an iPhone. After an underrun it plays on
 * from where it stopped, while it renders by the clock (WebKit's RemoteAudioDestinationManager.cpp).
 */
export function outputSlips({ baseLatency, sampleRate }: AudioContext): boolean {
  const isApple = /^(Mac|iP)/.test(navigator.platform);
  return isApple && Math.round(baseLatency * sampleRate) === QUANTUM;
}

/** All of the page's sound output. */
export class Speaker {
  readonly #context: AudioContext;
  readonly #endsS = new Map<ToneBufferSource, number>();

  constructor(context: AudioContext) {
    this.#context = context;
    // Times are absolute, so Tone needs no ticker; its default one is a worker from a blob: URL.
    setContext(new Context({ context, clockSource: 'offline', lookAhead: 0 }));
  }

  /** False, and silent, if it is too late. */
  play(samples: Float32Array, atS: number): boolean {
    const context = this.#context;
    const buffer = context.createBuffer(1, samples.length, context.sampleRate);
    buffer.getChannelData(0).set(samples);
    // Not toDestination(), which throws on Firefox with a native context.
    const source = new ToneBufferSource(buffer).connect(context.destination);
    const inTime = atS >= context.currentTime + LEAST_LEAD_S;
    if (inTime) source.start(atS);
    this.#endsS.set(source, inTime ? atS + buffer.duration : 0);
    this.#disposeEndedBy(context.currentTime);
    return inTime;
  }

  silence(): void {
    this.#disposeEndedBy(Infinity);
  }

  #disposeEndedBy(timeS: number): void {
    for (const [source, endS] of this.#endsS) {
      if (endS > timeS) continue;
      source.dispose();
      this.#endsS.delete(source);
    }
  }
}
