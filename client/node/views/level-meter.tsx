import { useEffect, useState } from 'preact/hooks';
import type { SessionView } from '../session-view.ts';

const FLOOR_DB = -80;
const STEPS = 10;
/** Painting on every frame starves the audio thread of a slow device, and would flicker. */
const REDRAW_MS = 350;

export function LevelMeter({ session }: { session: SessionView }) {
  const [filled, setFilled] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => {
      const level = 1 - (session.inputLevelDb() ?? FLOOR_DB) / FLOOR_DB;
      setFilled(Math.max(0, Math.round(level * STEPS) / STEPS));
    }, REDRAW_MS);
    return () => clearInterval(timer);
  }, [session]);
  return (
    <div class="level" role="img" aria-label="Microphone level">
      <div style={{ transform: `scaleX(${filled})` }} />
    </div>
  );
}
