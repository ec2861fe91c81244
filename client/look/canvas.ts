import { useEffect, useRef } from 'preact/hooks';
import { NODE_STATES } from '../../shared/beeping/model/state.ts';
import { type Cancel, every } from '../../shared/clock/clock.ts';
import { pageClock } from '../local-clock.ts';

const COLOURS = [...NODE_STATES, 'ink', 'soft', 'line', 'card', 'accent', 'bad', 'tint'] as const;

export const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
const darkScheme = matchMedia('(prefers-color-scheme: dark)');

/** A canvas as it is now. A new one is made, blank, when its size or the colour scheme changes. */
export interface Surface {
  context: CanvasRenderingContext2D;
  /** In device pixels, of which a CSS pixel has `ratio`. */
  width: number;
  height: number;
  ratio: number;
  colours: Record<(typeof COLOURS)[number], string>;
}

function surfaceOf(canvas: HTMLCanvasElement): Surface {
  const ratio = devicePixelRatio;
  canvas.width = Math.max(1, canvas.clientWidth * ratio);
  canvas.height = Math.max(1, canvas.clientHeight * ratio);
  const style = getComputedStyle(canvas);
  const colours = Object.fromEntries(
    COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]),
  ) as Surface['colours'];
  return {
    context: canvas.getContext('2d')!,
    width: canvas.width,
    height: canvas.height,
    ratio,
    colours,
  };
}

/**
 * Calls `paint` on every frame. It should return at once if nothing has changed. With `everyMs` it is
 * called only so often, and the browser can rest in between.
 */
export function useCanvas(paint: (surface: Surface, nowMs: number) => void, everyMs?: number) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const latest = useRef(paint);
  latest.current = paint;
  useEffect(() => {
    let surface: Surface | undefined;
    const discard = () => {
      surface = undefined;
    };
    const observer = new ResizeObserver(discard);
    observer.observe(canvas.current!);
    darkScheme.addEventListener('change', discard);
    function draw(nowMs: number) {
      if (!canvas.current) return;
      surface ??= surfaceOf(canvas.current);
      latest.current(surface, nowMs);
    }
    const stop = everyMs
      ? every(pageClock, everyMs, () => draw(pageClock.nowMs()))
      : onEachFrame(draw);
    return () => {
      stop();
      observer.disconnect();
      darkScheme.removeEventListener('change', discard);
    };
  }, []);
  return canvas;
}

function onEachFrame(draw: (nowMs: number) => void): Cancel {
  let frame = requestAnimationFrame(function next(nowMs) {
    frame = requestAnimationFrame(next);
    draw(nowMs);
  });
  return () => cancelAnimationFrame(frame);
}
