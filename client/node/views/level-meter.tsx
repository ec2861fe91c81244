import { useEffect, useState } from 'preact/hooks';
import type { PhoneScreen } from '../../../shared/phone/screen.ts';

const FLOOR_DB = -80;
const STEPS = 10;
/** Painting on every frame starves the audio thread of a slow device, and would flicker. */
const REDRAW_MS = 350;

export function LevelMeter({ phone }: { phone: PhoneScreen }) {
  const [filled, setFilled] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => {
      const level = 1 - (phone.inputLevelDb() ?? FLOOR_DB) / FLOOR_DB;
      setFilled(Math.max(0, Math.round(level * STEPS) / STEPS));
    }, REDRAW_MS);
    return () => clearInterval(timer);
  }, [phone]);
  return (
    <div class="level" role="img" aria-label="Microphone level">
      <div style={{ transform: `scaleX(${filled})` }} />
    </div>
  );
}
