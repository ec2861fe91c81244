import { useEffect, useRef } from 'preact/hooks';
import type { SessionView } from '../session-view.ts';

const FLOOR_DB = -80;
/** The bar rises at once and sinks slowly, so that beeps do not make it flicker. */
const SINK_PER_FRAME = 0.01;

export function LevelMeter({ session }: { session: SessionView }) {
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => {
    let filled = 0;
    let frame = requestAnimationFrame(function draw() {
      const level = 1 - (session.inputLevelDb() ?? FLOOR_DB) / FLOOR_DB;
      filled = Math.max(0, level, filled - SINK_PER_FRAME);
      bar.current?.style.setProperty('transform', `scaleX(${filled})`);
      frame = requestAnimationFrame(draw);
    });
    return () => cancelAnimationFrame(frame);
  }, [session]);
  return (
    <div class="level" role="img" aria-label="Microphone level">
      <div ref={bar} />
    </div>
  );
}
